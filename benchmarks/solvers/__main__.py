"""python -m benchmarks.solvers [kp] [hard] [lines] [release] [dkp] [mkp]"""

import argparse

from benchmarks.peers import peers_python
from benchmarks.solvers import PARTS, main
from kplib.errors import InputError, unknown

parser = argparse.ArgumentParser(prog="python -m benchmarks.solvers", description="Benchmark kplib.solve.")
parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; default: all")
parser.add_argument("--every", action="store_true", help="mkp: run the peers on every instance, not a sample")
parser.add_argument("--fresh", action="store_true", help="mkp: do not resume from earlier measurements")
arguments = parser.parse_args()
try:
    for part in set(arguments.parts) - set(PARTS):
        raise unknown("part", part, PARTS)
    main(peers_python, arguments.parts or PARTS, every=arguments.every, fresh=arguments.fresh)
except InputError as error:
    parser.exit(2, f"{error}\n")
