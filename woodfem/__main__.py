"""`python -m woodfem` is the `woodfem` command."""

from woodfem.cli.main import main

main()
