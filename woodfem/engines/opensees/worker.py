"""The process in which OpenSees runs. It takes one job on stdin and reports on stdout."""

import faulthandler
import math
import os
import pickle
import sys
import time

from woodfem.core.errors import AnalysisError, CollapseError
from woodfem.engines.interface import Stopped
from woodfem.engines.opensees.backend import OpenSeesBackend
from woodfem.engines.opensees.loader import import_opensees
from woodfem.engines.opensees.process import Alive, Finished


def main() -> None:
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What OpenSees prints goes to the log.
    job, arguments, timeout = pickle.load(sys.stdin.buffer)

    last_sign_of_life = -math.inf

    def send(event: object) -> None:
        nonlocal last_sign_of_life
        if time.monotonic() - last_sign_of_life > min(1.0, timeout / 10):
            last_sign_of_life = time.monotonic()
            # If the parent is killed while OpenSees hangs, this ends the orphan.
            faulthandler.dump_traceback_later(min(2 * timeout + 60, 1e6), exit=True)
        elif isinstance(event, Alive):
            return
        pickle.dump(event, channel)
        channel.flush()

    try:
        job(OpenSeesBackend(import_opensees(), lambda: send(Alive())), send, *arguments)
        send(Finished())
    except CollapseError as error:
        send(Stopped("collapse", str(error)))
    except AnalysisError as error:
        send(Stopped("no convergence", str(error)))
    except Exception as error:
        send(Stopped("error", str(error) or type(error).__name__))
    # Skip the clean-up of OpenSees, which can crash.
    os._exit(0)


if __name__ == "__main__":
    main()
