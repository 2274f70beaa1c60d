"""Send an algorithm to a worker process, and run it there.

This stands apart from `experiments`, so that a worker starts without importing pandas.
"""

import os
import pickle
import signal
import sys
import threading
import time
from types import ModuleType

from kplib.errors import InputError
from kplib.metaheuristics.custom import CustomAlgorithm
from kplib.metaheuristics.custom.identity import is_installed
from kplib.metaheuristics.running import Result, execute
from kplib.metaheuristics.setup import Setup
from kplib.problems.instance import Instance


def pickle_setup(setup: Setup) -> bytes:
    """Pickled with the code of the user's own modules, which a worker could not import."""
    import cloudpickle

    known = cloudpickle.list_registry_pickle_by_value()
    modules = [module for module in _own_modules(setup) if module.__name__ not in known]
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        return cloudpickle.dumps(setup)
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"{setup.algorithm} cannot be sent to the workers: {error}") from None
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def _own_modules(setup: Setup) -> list[ModuleType]:
    """The loaded modules that are neither installed nor kplib's, if the algorithm is the user's."""
    if not isinstance(setup.description, CustomAlgorithm):
        return []
    loaded = [(name, module) for name, module in list(sys.modules.items()) if type(module) is ModuleType]
    return [module for name, module in loaded if module.__name__ == name and not is_installed(module)]


def execute_all(pickled: bytes, instance: Instance, seeds: list[int]) -> tuple[list[Result], str]:
    """The runs up to the first that fails, and its error in words: a user's exception may not pickle."""
    results = []
    try:
        setup = pickle.loads(pickled)
        for seed in seeds:
            results.append(execute(setup, instance, seed))
    except BaseException as error:
        return results, f"{type(error).__name__}: {error}"
    return results, ""


def start_worker() -> None:
    """Leave Ctrl-C to the parent, which ends its workers. If the parent is killed first, exit too."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = os.getppid()

    def follow() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if sys.platform != "win32":  # there a process keeps the number of a dead parent
        threading.Thread(target=follow, daemon=True).start()
