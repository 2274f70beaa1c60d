"""The digest under which an algorithm's runs are stored.

It is the digest of today's code, so edited code never reuses runs by accident. The one exception is code that
has repeated the golden runs of earlier code bit for bit: `tests/golden/check.py` then records in
`equal_digests.json` that its runs belong with the earlier ones.
"""

import json
from functools import cache
from pathlib import Path

EQUAL_DIGESTS = Path(__file__).with_name("equal_digests.json")
MACHINERY = "kplib.metaheuristics.running"  # it imports all that a run uses beside the search itself
PLAIN, COMPILED = "users' plain algorithms", "users' compiled algorithms"


@cache
def recorded() -> dict[str, dict[str, str]]:
    """For each algorithm, the digest of the code that was `checked`, and the one that it is `filed_as`."""
    return json.loads(EQUAL_DIGESTS.read_bytes())


def filed_as(name: str, digest: str) -> str:
    """The digest in the run store of the algorithm `name`, whose code has this digest today."""
    record = recorded().get(name)
    return record["filed_as"] if record and record["checked"] == digest else digest
