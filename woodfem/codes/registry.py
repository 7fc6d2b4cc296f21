"""The standards. To add one, write a module with a `STANDARD` and list it here."""

from woodfem.codes import astm, eurocode, iso, japan, sdpws
from woodfem.codes.standard import Designs

_STANDARDS = [module.STANDARD for module in (japan, astm, eurocode, iso, sdpws)]

PROTOCOLS = {name: each for code in _STANDARDS for name, each in code.protocols.items()}
RATINGS = {name: each for code in _STANDARDS for name, each in code.ratings.items()}
SPECTRA = {name: each for code in _STANDARDS for name, each in code.spectra.items()}
LOAD_PATTERNS = {name: each for code in _STANDARDS for name, each in code.load_patterns.items()}
CHECKS = {name: each for code in _STANDARDS for name, each in code.checks.items()}
DESIGNS: dict[str, Designs] = {
    name: each for code in _STANDARDS for name, each in code.designs.items()
}
