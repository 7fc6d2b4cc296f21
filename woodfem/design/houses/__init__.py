"""The design checks of a house, from its plan and with no finite-element model."""
