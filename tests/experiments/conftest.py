import pytest

from kplib.experiments import threads


@pytest.fixture
def computed(monkeypatch):
    """The seeds of the runs that this process really executes."""
    seeds, execute = [], threads.execute

    def counting(setup, instance, seed, stop):
        seeds.append(seed)
        return execute(setup, instance, seed, stop)

    monkeypatch.setattr(threads, "execute", counting)
    return seeds
