"""The models that a study stands for."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from woodfem.core.description import Description, aliases_of, files_beside, tables_within
from woodfem.core.errors import InputError, located, suggest
from woodfem.loading.earthquakes import TimeHistory, components_of
from woodfem.structures.base import Structure, file_of
from woodfem.studies.study import Intensities, MotionPair, Study, file_of_study, path_of

Row = dict[str, Any]


@dataclass(frozen=True)
class Variant:
    inputs: Row
    """The first columns of its row."""
    structure: Structure | InputError


def _changed(value: Any, path: Sequence[str], new: Any) -> Any:
    """Tables along the path become plain keys again, so that all changes are checked together."""
    if not path:
        return new
    head, *rest = path
    if isinstance(value, list | tuple):
        if not value:
            raise InputError("the model has none of these. Add one to it.")
        if not head.isdigit():
            return [_changed(item, path, new) for item in value]
        if not 1 <= int(head) <= len(value):
            raise InputError(f"there is no item {head}. Count from 1 to {len(value)}.")
        return [_changed(v, rest, new) if n == int(head) else v for n, v in enumerate(value, 1)]
    if isinstance(value, Description):
        fields = type(value).model_fields
        if head not in fields:
            raise InputError(f"'{head}' is not a key there. {suggest(head, fields)}")
        given = value.model_fields_set | {head} | ({"format", "kind", "type"} & set(fields))
        value = {key: getattr(value, key) for key in given}
    if not isinstance(value, dict) or (rest and head not in value):
        raise InputError(f"the model has no table with '{head}' in it. Write it out in the model.")
    return value | {head: _changed(value.get(head), rest, new)}


def _keys_with(model: Structure, changes: Row) -> Row:
    keys = _changed(model, ["name"], model.name)
    aliases = {old: new for table in tables_within(model) for old, new in aliases_of(table).items()}
    for key, value in changes.items():
        with located(key):
            keys = _changed(keys, [aliases.get(part, part) for part in path_of(key)], value)
    return dict(keys)


def _draws(study: Study, sample: int) -> Row:
    """A sample depends on its number and its key alone, so a study can grow and keep its runs."""

    def generator(key: str) -> np.random.Generator:
        return np.random.default_rng([study.seed, sample, zlib.crc32(key.encode())])

    draws: Row = {key: each.quantile(generator(key).random()) for key, each in study.random.items()}
    if any(each.scatter or each.missing for each in getattr(study.model, "sheathing", ())) or any(
        key.endswith(("scatter", "missing")) for key in (*study.grid, *study.random)
    ):
        draws["seed"] = int(generator("seed").integers(2**31))
    return draws


def _earthquakes(study: Study) -> Iterator[tuple[Row, Row]]:
    """Columns, and changes to the analysis."""
    levels: Intensities | None = study.intensities
    own = study.model.analysis
    if not study.motions and not levels:
        yield {}, {}
        return
    pairs = [MotionPair(**components_of(own))] if isinstance(own, TimeHistory) else []
    for number, pair in enumerate(study.motions or pairs, start=1):
        first = next(iter(components_of(pair).values())).motion
        columns = {"motion": number, "motion_name": first.name}
        if not levels:
            yield columns, dict(pair)
            continue
        natural = first.pgv if levels.pgv else first.pga
        natural = float(first.spectrum(levels.period)[0]) if levels.period else natural
        for level in levels.levels:
            motions: Row = dict.fromkeys("xyz")
            with located("intensities"):
                for axis, table in components_of(pair).items():
                    motions[axis] = table.scaled(level / natural)
            yield columns | {levels.column: level}, motions


def _structure(model: Structure, keys: Row, motions: Row) -> Structure | InputError:
    try:
        with files_beside(file_of(model)):
            structure = type(model)(**keys)
            return structure.replace(analysis=structure.analysis.replace(**motions))
    except InputError as error:
        return error


def variants(study: Study) -> list[Variant]:
    """A value that the model refuses costs its own row. A key that it lacks stops the study."""
    found = []
    model = study.model
    with located(file=file_of_study(study)):
        earthquakes = list(_earthquakes(study))
        if study.motions and not isinstance(model.analysis, TimeHistory):
            model = model.replace(analysis=TimeHistory(**earthquakes[0][1]))
        samples = range(1, study.samples + 1) if study.samples else [0]
        for values, sample in product(product(*study.grid.values()), samples):
            changes = dict(zip(study.grid, values, strict=True))
            numbered = changes | ({"sample": sample} if sample else {})
            draws = _draws(study, sample) if sample else {}
            if sample and not draws:
                remedy = (
                    "nothing is random. Add `random`, or `scatter` or `missing` to a sheathing."
                )
                raise InputError(remedy, "samples")
            keys = _keys_with(model, draws | changes)
            found += [
                Variant(numbered | draws | changes | columns, _structure(model, keys, motions))
                for columns, motions in earthquakes
            ]
        if all(isinstance(each.structure, InputError) for each in found):
            raise InputError(f"no run is possible. The first fails on {found[0].structure}")
    return found
