"""A pair of OpenSees node recorders: displacements in one file, and reactions in another."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError, located
from woodfem.curves.record import Record
from woodfem.records.columns import Terms, listed, make_channel, parse_terms
from woodfem.records.measured import finished_record
from woodfem.records.request import Request
from woodfem.tabular.tables import Column, NumberTable
from woodfem.tabular.workbooks import read_cells

Recorder = tuple[NumberTable, dict[Column, Floats]]


def matches(request: Request) -> bool:
    return request.reactions is not None


def _recorder(path: Path, decimal: str | None) -> Recorder:
    with located(file=path):
        table = NumberTable(read_cells(path), fewest_columns=1)
        readings = table.read(table.columns, decimal)
        if lost := [line for line in readings.skipped if line < readings.lines[-1]]:
            raise InputError(
                f"line {lost[0]} lacks a value, so the files are out of step. Mend it."
            )
    return table, dict(zip(table.columns, readings.values, strict=True))


def _terms(recorder: Recorder, choice: str | None, flag: str, is_timed: bool) -> Terms:
    table, values = recorder
    if choice:
        return parse_terms(table, choice, flag)
    columns = table.columns[is_timed:]
    largest = max(np.ptp(values[column]) for column in columns)
    moving = [column for column in columns if np.ptp(values[column]) > 1e-9 * largest]
    if len(moving) != 1:
        several = " Add up the reactions of several nodes like 2+5." * (flag == "--force")
        raise InputError(
            f"a recorder does not say what its columns hold. Pick from: {listed(columns)}."
            + several,
            flag,
        )
    return [(1, moving[0])]


def read(request: Request) -> Record:
    assert request.reactions is not None
    files = {
        role: _recorder(path, request.decimal)
        for role, path in (("x", request.path), ("force", request.reactions))
    }
    firsts = [next(iter(values.values())) for _, values in files.values()]
    rows, most = sorted(map(len, firsts))
    if most - rows > 1:  # A run that is killed may leave one file a line behind.
        problem = f"it has {len(firsts[1])} rows, and the displacements have {len(firsts[0])}."
        raise InputError(f"{problem} Give the files of one run.", "--reactions")
    # With -time, both begin with the time, which in a static run is the load factor.
    is_timed = all(len(table.columns) > 1 for table, _ in files.values()) and np.allclose(
        firsts[0][:rows], firsts[1][:rows], rtol=1e-4, atol=1e-6 * np.abs(firsts[0]).max()
    )
    given = {"x": (request.x, request.x_unit), "force": (request.force, request.force_unit)}
    channels = {}
    sums = {}
    for role, (table, values) in files.items():
        with located(file=request.reactions if role == "force" else request.path):
            terms = _terms(files[role], given[role][0], f"--{role}", is_timed)
            channels[role] = make_channel(table, terms, role, given[role][1])
        sums[role] = np.sum([sign * values[column][:rows] for sign, column in terms], axis=0)
    notes = [f"{rows} rows, with the force from {request.reactions.name}."]
    if sums["x"] @ sums["force"] < 0:
        sums["force"] = -sums["force"]
        notes.append("A reaction opposes the load, so its sign is turned.")
    # An analysis has no offset to take out unless the user says so.
    request = replace(request, zero=bool(request.zero))
    return finished_record(sums["x"], sums["force"], channels, notes, request)
