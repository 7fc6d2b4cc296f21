"""A static analysis: pretension, vertical load, and then the lateral load."""

from woodfem.analysis.events import Unstable
from woodfem.analysis.monitor import Monitor
from woodfem.analysis.prepare import prepare
from woodfem.analysis.stability import is_unstable
from woodfem.engines.interface import Backend, Push, Send
from woodfem.loading.plan import Plan
from woodfem.model.model import Model


def push_and_pull(backend: Backend, send: Send, model: Model, plan: Plan, fields: bool) -> None:
    send(prepared := prepare(backend, model, plan))
    if is_unstable(backend, prepared.model):
        send(Unstable())
    monitor, frames = Monitor(backend, send, prepared, fields, ()), set(plan.frames.tolist())
    for steps in monitor.steps(Push(), plan.targets):
        monitor.report(steps, (steps.at, steps.force), {}, frames.__contains__)
