"""What several test files share and need as they are collected. Fixtures are in conftest.py."""
