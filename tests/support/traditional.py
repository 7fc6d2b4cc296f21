"""The pieces of a traditional wall."""

SQUARE = {"section": [105, 105]}
MUD = {"base_coat": 30, "middle_coat": 25}
NUKI = {"section": [105, 15], "at": [900, 2300], "E": 7000}
TENON = {"type": "long-tenon", "section": [90, 30], "length": 120, "timber": "sugi"}
