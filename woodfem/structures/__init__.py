"""The generators: a description goes in and a model comes out."""
