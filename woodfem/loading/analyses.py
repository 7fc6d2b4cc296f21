"""The `[analysis]` table: how the top of the structure is moved."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, SerializeAsAny, model_validator

from woodfem.codes.registry import PROTOCOLS
from woodfem.core.description import Description, OneOrMore, pick_by_type
from woodfem.core.errors import InputError
from woodfem.core.limits import at_most, within_limit
from woodfem.core.units import Duration, Force
from woodfem.loading.sway import Sway, millimetres


class Analysis(Description):
    """Keys that every analysis has."""

    type: str
    step: Sway | None = None
    """The curve has a row at least this often, and the engine divides that as its error asks. By
    default it is about 1/1000 rad: less in small cycles, and up to twice that in wide ones."""
    tolerance: Annotated[Force, Field(gt=0)] | None = None
    """A step is accepted once the unbalanced force is below this. By default it follows the
    stiffness."""
    frames: Annotated[int, Field(ge=4, strict=True), AfterValidator(at_most("frames"))] = 120
    """Nails, members and sheets are stored at no more than this many steps. The curve keeps every
    row. By default, a model of more than 20,000 nodes stores fewer."""
    timeout: Duration = 120.0
    """OpenSees may spend this long on one attempt at a step before it is taken to have hung."""

    _is_static: ClassVar[bool] = True

    def _turning_points(self, height: float) -> list[float]:
        """The displacements to pass through, after zero."""
        raise NotImplementedError


class Pushover(Analysis):
    """One push, to the right or to the left."""

    type: Literal["pushover"] = "pushover"
    to: Sway = Field(default="1/15 rad", validate_default=True)
    """The push ends at this displacement. A negative one is to the left."""

    def _turning_points(self, height: float) -> list[float]:
        return [millimetres(self.to, height)]


class Cyclic(Analysis):
    """Reversed cycles: out, back through zero, and home at the end.

    Example:
        >>> cycles = woodfem.Cyclic(amplitudes=["1/200 rad", "1/100 rad"], repeats=2)
        >>> result = woodfem.run(woodfem.load("examples/house-wall.toml").replace(analysis=cycles))
        >>> print(f"{result.curve.displacement.max():.1f} mm")
        27.3 mm
    """

    type: Literal["cyclic"] = "cyclic"
    protocol: Literal[*PROTOCOLS] | None = None  # type: ignore[valid-type]
    """This names a standard protocol. Give this or `amplitudes`."""
    reference: Sway | None = None
    """This displacement scales the protocol. The Japanese one takes none."""
    up_to: Sway | None = None
    """The protocol is run as far as this amplitude."""
    amplitudes: OneOrMore[Sway] = ()
    """These amplitudes of your own take the place of a `protocol`."""
    repeats: Annotated[int, Field(ge=1, strict=True)] = 1
    """This many cycles are run at each of the `amplitudes`."""
    first: Literal["right", "left"] = "right"
    """Each cycle starts in this direction."""
    then: Sway | None = None
    """A last push goes to this displacement, after the cycles. A negative one is to the left."""

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self._one_of("protocol", "amplitudes")
        meaning = PROTOCOLS[self.protocol].reference if self.protocol else None
        if meaning and self.reference is None:
            raise InputError(f"this is required. Give {meaning}.", "reference")
        unused = {
            "reference": self.reference is not None and not meaning,
            "up_to": self.up_to is not None and not self.protocol,
            "repeats": self.repeats != 1 and self.protocol,
        }
        for key, is_unused in unused.items():
            if is_unused:
                problem = f"has no meaning with {self.protocol or 'amplitudes'}. Remove it."
                raise InputError(problem, key)
        for key in ("amplitudes", "reference", "up_to"):
            values = self.amplitudes if key == "amplitudes" else [getattr(self, key)]
            if any(value is not None and millimetres(value, 1.0) <= 0 for value in values):
                raise InputError('must be above zero. Use first = "left" to start leftwards.', key)
        within_limit("steps", 4 * self.repeats * len(self.amplitudes), "Use fewer.", "repeats")
        return self

    def _cycles(self, height: float) -> list[float]:
        if self.protocol is None:
            return [millimetres(a, height) for a in self.amplitudes for _ in range(self.repeats)]
        protocol = PROTOCOLS[self.protocol]
        reference = millimetres(self.reference or height, height)
        largest = millimetres(self.up_to, height) / reference if self.up_to else protocol.up_to
        cycles: list[float] = []
        for group in protocol.groups():
            if group[0] > largest * (1 + 1e-9):
                break
            cycles += [multiple * reference for multiple in group]
            within_limit("steps", 4 * len(cycles), "Check it against the reference.", "up_to")
        else:
            if largest > protocol.up_to * (1 + 1e-6):
                problem = "is beyond the protocol's last cycle. Use `then`, or give `amplitudes`."
                raise InputError(problem, "up_to")
        if not cycles:
            raise InputError("is smaller than the protocol's first cycle. Raise it.", "up_to")
        return cycles

    def _turning_points(self, height: float) -> list[float]:
        sign = 1 if self.first == "right" else -1
        points = [side * a for a in self._cycles(height) for side in (sign, -sign)] + [0.0]
        return points + ([millimetres(self.then, height)] if self.then else [])


class History(Analysis):
    """Any sequence of displacements, joined by straight lines."""

    type: Literal["history"] = "history"
    displacements: Annotated[OneOrMore[Sway], Field(min_length=1)]
    """The structure passes through these displacements in turn, starting from zero."""

    def _turning_points(self, height: float) -> list[float]:
        return [millimetres(value, height) for value in self.displacements]


def is_static(analysis: Analysis) -> bool:
    """Whether it leads the structure through displacements, as against shaking it."""
    return analysis._is_static


def turning_points(analysis: Analysis, height: float) -> list[float]:
    """The displacements in mm that a static analysis passes through, after zero."""
    return analysis._turning_points(height)


ANALYSES = {"pushover": Pushover, "cyclic": Cyclic, "history": History}


def _parse_analysis(value: Any) -> Any:
    return pick_by_type(value, ANALYSES)


AnyAnalysis = Annotated[SerializeAsAny[Analysis], BeforeValidator(_parse_analysis)]
