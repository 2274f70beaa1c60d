"""Declaring that an edit changes no result keeps stored runs, and never keeps compiled code."""

import pandas as pd
import pytest

from kplib.experiments import archive
from kplib.folders import PACKAGE
from kplib.kernels import sources
from kplib.metaheuristics.builtin import BUILT_IN


def declared(source, earlier):
    return f"{source}\n# Stored runs stay valid: code {sources.summary(source).exact} counts as {earlier}.\n"


@pytest.fixture
def digests(tmp_path, monkeypatch):
    """For the store and for the compile cache, of a module that imports `inner`."""
    (folder := tmp_path / "kplib" / "kernels").mkdir(parents=True)
    monkeypatch.setattr(sources, "PACKAGE", folder.parent)

    def of(**modules):
        monkeypatch.setattr(sources, "_read", {})
        for name, source in {"outer": "from kplib.kernels.inner import A", **modules}.items():
            (folder / f"{name}.py").write_text(source)
        return sources.module_digest("kplib.kernels.outer"), sources.exact_digest("kplib.kernels.outer")

    return of


def test_a_declaration_holds_for_the_store_alone_and_until_the_next_edit(digests):
    stored, compiled = digests(inner="A = 2")
    assert digests(inner="A = 1 + 1")[0] != stored
    edited = declared("A = 1 + 1", sources.summary("A = 2").exact)
    assert digests(inner=edited)[0] == stored
    assert digests(inner=edited)[1] != compiled
    assert digests(inner=edited.replace("1 + 1", "1 + 2"))[0] != stored


def test_a_new_module_counts_as_absent_until_it_is_edited(digests):
    stored, _ = digests(inner="A = 2")
    inner = declared("from kplib.kernels.new import A", sources.summary("A = 2").exact)
    new = declared("A = 2", sources.ABSENT)
    assert digests(inner=inner, new=new)[0] == stored
    assert digests(inner=inner, new=new.replace("A = 2", "A = 3"))[0] != stored


def test_no_declaration_is_void():
    texts = {str(path.relative_to(PACKAGE)): path.read_text("utf-8") for path in PACKAGE.rglob("*.py")}
    void = [
        name
        for name, text in texts.items()
        for present, _ in sources.DECLARATION.findall(text)
        if present != sources.summary(text).exact
    ]
    assert not void, "Run .ci/same_bits on these if no result has changed. Otherwise delete their last line."


@pytest.mark.skipif(not archive.committed().is_dir(), reason="there is no data/results")
def test_the_committed_runs_are_filed_under_todays_digests():
    filed = pd.read_parquet(archive.committed(), columns=["algorithm", "behaviour"]).drop_duplicates()
    pairs = [(name, digest) for name, digest in filed.to_numpy() if name in BUILT_IN]
    assert pairs and [name for name, digest in pairs if BUILT_IN[name].behaviour != digest] == []


def test_runs_of_users_algorithms_stay_filed_where_they_were_first_stored():
    """Both enter the digest of every user's algorithm. Change them here only to retire all those runs."""
    digests = [sources.module_digest(f"kplib.{name}") for name in ("kernels.trial", "metaheuristics.custom")]
    assert digests == ["4321a816e0d31e2d", "bde607e0dd78eedc"]
