import codecs
import random
import re
import tracemalloc

import pytest

import kplib
from kplib import InputError, Instance

pytestmark = pytest.mark.filterwarnings("ignore:.*profit and weight exchanged")
KP = Instance([50, 61, 72, 83], [14, 25, 36, 47], 90)
MKP = Instance([50, 61, 72, 83], [[14, 25, 36, 47], [9, 0, 7, 6]], [90, 15])
DKP = Instance([10, 20, 30, 40, 50, 90], [3, 4, 6, 5, 7, 10], 12, kind="dkp")

GK = "4 2 133\n50 61 72 83\n14 25 36 47\n9 0 7 6\n90 15\n"
MKNAP2 = "2 4\n50 61 72 83\n90 15\n14 25 36 47\n9 0 7 6\n\n133\n"
PAIRS = "50 14\n61 25\n72 36\n83 47\n"
PISINGER = "toy_1\nn 4\nc 90\nz 194\ntime 0.00\n1,50,14,1\n2,61,25,1\n3,72,36,0\n4,83,47,1\n-----\n\n"
DISCOUNTED = (
    "XDKP1:\nThe diemnsion is d=3*2,  the cubage of knapsack is 12.\n"
    "The profit of itmes are:\n10,20,30,\n40,50,90.\n\nThe weight of items are:\n3,4,6,5,7,10,\n"
)
DZN = "% a comment\nN=4;\nM=2;\nc=[50,61,72,83];\na=[|14,25,36,47\n|9,0,7,6|];\nb=[90,15];\nz=133;\n"
ARRAY2D = "N=4; M=2; z=0; b=[90, 15]; c=[50,61,72,83];\na=array2d(1..2,1..4,[14,25,36,47,9,0,7,6]);"
COLLECTION = (
    "Some prose on 48 problems (1994).\n +++++\n 2 28 // an example\n 1 2 3\n +++++\n"
    f" problem ONE.DAT\n +++++\n{MKNAP2}\n +++++\n problem TWO.DAT\n +++++\n{MKNAP2}"
)
SAMPLES = {
    "kp": ("kp", "4 90\n" + PAIRS, [KP]),
    "kp with solution": ("kp", "4 90\n" + PAIRS + "1 1 0 1\n", [KP]),
    "kp in parts": ("kp", "\n4\n90\n\n" + PAIRS, [KP]),
    "kp with commas": ("kp", ("4 90\n" + PAIRS).replace(" ", ","), [KP]),
    "kreher": ("kreher", " 4\n 14 25 36 47\n 50 61 72 83\n 90", [KP]),
    "jooken": ("jooken", "4\n0 50 14\n1 61 25\n2 72 36\n3 83 47\n90\n", [KP]),
    "gk": ("gk", GK, [MKP]),
    "gk with tabs": ("gk", GK.replace(" ", "\t"), [MKP]),
    "gk wrapped": ("gk", "4 2 133\n50 61 72 83 14\n25 36 47 9 0\n7 6 90 15\n", [MKP]),
    "prb": ("prb", "Problem 7 of set 2\n" + GK, [MKP]),
    "orlib": ("orlib", "2\n" + GK * 2, [MKP] * 2),
    "orlib on a line": ("orlib", ("2\n" + GK * 2).replace("\n", " "), [MKP] * 2),
    "mknap2": ("mknap2", MKNAP2, [MKP]),
    "mknap2 collection": ("mknap2", COLLECTION, [MKP] * 2),
    "itemwise": ("itemwise", "4 2\n50 14 9\n61 25 0\n72 36 7\n83 47 6\n90 15\n", [MKP]),
    "rowwise": ("rowwise", GK.replace(" 133", ""), [MKP]),
    "pisinger": ("pisinger-csv", PISINGER * 2, [KP] * 2),
    "dkp": ("dkp", f"*** 2 instances of D{{0-1}}KP ***\n{DISCOUNTED * 2}*** The end ***", [DKP] * 2),
    "dzn": ("dzn", DZN, [MKP]),
    "dzn with array2d": ("dzn", ARRAY2D, [MKP]),
}
SAVINGS = [
    lambda text: codecs.BOM_UTF8 + text.encode(),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.encode("utf-16-be"),
    lambda text: text.encode("utf-32"),
    lambda text: text.replace("\n", "\r") + "\x1a",
    lambda text: text.replace("\n", "  \n\n").upper(),
    lambda text: text.replace(" ", "\xa0").encode("cp1252"),
]


def fingerprints(instances):
    return [each.fingerprint for each in instances]


@pytest.mark.parametrize(("format", "text", "expected"), SAMPLES.values(), ids=SAMPLES)
def test_each_layout_is_recognised_however_it_was_saved(read_text, format, text, expected):
    assert all("exchanged" in doubt for doubt in read_text(text)[0].read_as["warnings"])
    assert fingerprints(read_text(text)) == fingerprints(read_text(text, format)) == fingerprints(expected)
    for save in SAVINGS:
        assert fingerprints(read_text(save(text))) == fingerprints(expected)


@pytest.mark.parametrize(
    ("sample", "expected"),
    [
        ("kp with solution", [("sample", 194)]),
        ("orlib", [("sample-00", 133), ("sample-01", 133)]),
        ("mknap2 collection", [("one", 133), ("two", 133)]),
        ("pisinger", [("toy_1-00", 194), ("toy_1-01", 194)]),
        ("dzn with array2d", [("sample", None)]),
    ],
)
def test_names_and_stated_optima_are_kept(read_text, sample, expected):
    assert [(each.name, each.best_known) for each in read_text(SAMPLES[sample][1])] == expected


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("lists", "4 90\n50,61,72,83\n14,25,36,47"),
        ("lists-weight-first", "4\n90\n14 25 36 47\n50 61 72 83"),
        ("pairs", f"4\n{PAIRS}90"),
        ("pairs-weight-first", "4\n14 50\n25 61\n36 72\n47 83\n90"),
    ],
)
def test_lists_and_pairs_that_read_both_ways_need_a_format(read_text, format, text):
    with pytest.raises(InputError, match=rf"--format {format} \("):
        read_text(text)
    (instance,) = read_text(text, format)
    assert (instance.fingerprint, instance.read_as["layout"]) == (KP.fingerprint, format)


def test_pairs_before_a_capacity_are_not_two_lists(read_text):
    (instance,) = read_text("3\n60 10\n100 20\n120 30\n50")
    assert (instance.profits.tolist(), instance.weights.tolist()) == ([60, 100, 120], [[10, 20, 30]])


@pytest.mark.parametrize("count", [1, 3])
def test_an_orlib_file_may_wrap_anywhere(read_text, count):
    generator = random.Random(0)
    for _ in range(30):
        text = "".join(word + generator.choice("  \n") for word in f"{count} {GK * count}".split())
        assert fingerprints(read_text(text)) == fingerprints([MKP] * count)


def test_decimals_and_large_values_are_exact(read_text):
    for text in ("2 1.5\n0.125 1\n2 0.25", "2 1,5\n0,125 1\n2 0,25"):
        assert fingerprints(read_text(text)) == [Instance([0.125, 2], [1, 0.25], 1.5).fingerprint]
    assert read_text(f"2\n0 {2**60 + 1} 1\n1 5 {10**10}\n{10**10}")[0].profits.tolist() == [2**60 + 1, 5]


def test_a_given_capacity_replaces_the_files_and_its_optimum(read_text):
    (instance,) = read_text(GK, capacity="40, 8")
    assert (instance.capacities.tolist(), instance.best_known) == ([40, 8], None)
    with pytest.raises(InputError, match="1 number.*2 constraint"):
        read_text(GK, capacity=40)


@pytest.mark.parametrize(("sample", "other"), [("gk", "mknap2"), ("kreher", "kp")])
@pytest.mark.parametrize("separator", [" ", "\n"])
def test_without_telling_line_breaks_two_layouts_need_a_format(read_text, sample, other, separator):
    format, text, expected = SAMPLES[sample]
    text = separator.join(text.split())
    with pytest.raises(InputError) as error:
        read_text(text)
    assert f"--format {format}" in str(error.value) and f"--format {other}" in str(error.value)
    assert fingerprints(read_text(text, format)) == fingerprints(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4 90\n" + PAIRS.replace("61", "-61"), "line 3: -61 is negative"),
        ("4 90\n" + PAIRS.replace("72", "NaN"), "line 4: 'NaN' is not a number"),
        ("4 90\n" + PAIRS.replace("72", "7x"), "line 4: '7x' is not a number"),
        ("4 90\n" + PAIRS.replace("72", "1e400"), "line 4: 1e400 is beyond"),
        ("4 90\n" + PAIRS.replace("72 ", ""), "line 4: a number is missing"),
        ("4 90\n50 14\n61\n72 36\n83 47 5\n", "line 3: expected an item's 2 numbers"),
        ("5 90\n" + PAIRS, "line 5: the numbers end too soon"),
        ("3 90\n" + PAIRS, "line 5: there are too many"),
        (GK.removesuffix(" 15\n"), "line 5: the numbers end too soon.*gk layout"),
        ("3\n" + GK * 2, "line 11: the numbers end too soon"),
        (COLLECTION.removesuffix("133\n"), "line 23: the numbers end too soon"),
        (PISINGER.replace("n 4", "n 5"), "line 9: line 2 announces 5 items"),
        (PISINGER.replace("61,", ","), "line 7: expected four numbers"),
        (DISCOUNTED.replace("7,10,", ""), "line 8: expected 6 weights, but there are 4"),
        (DISCOUNTED.replace("50", "5O"), "line 5: '5O' is not a number"),
        ("*** 2 instances ***\n" + DISCOUNTED, "line 9: the file is truncated"),
        (DZN.replace("9,0,7,6", "9,0,7"), "line 6: expected 8 weights"),
        (DZN.replace("b=", "d="), "nothing is assigned to b"),
        ("0 10\n", "line 1: this is not the header"),
        ("\n \n", "the file is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary data"),
        (b"PK\x03\x04 and no more", "not an xlsx workbook"),
        (GK.encode("utf-16")[:-1], "truncated"),
    ],
)
def test_faults_are_reported_with_file_line_and_cause(read_text, text, message):
    with pytest.raises(InputError, match=f"sample.txt[,:] .*{message}"):
        read_text(text)


@pytest.mark.parametrize(
    "text",
    [
        "1000000000000 90\n" + PAIRS,
        "1000000000000\n0 50 14\n1 61 25\n90",
        "1\n100000 100000 0\n1 2 3 4\n",
        "1000000000 5 0\n",
        PISINGER.replace("n 4", "n 2000001"),
        DISCOUNTED.replace("3*2", "3*999999999"),
        DZN.replace("M=2", "M=999999999"),
    ],
)
def test_a_header_beyond_the_size_limit_is_refused_before_any_allocation(read_text, text):
    read_text(GK)  # imports what is needed
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"line \d.*size limit of 2,000,000 items"):
            read_text(text)
        assert tracemalloc.get_traced_memory()[1] < 2 * 10**6
    finally:
        tracemalloc.stop()


def test_paths_and_formats_that_do_not_exist(read_text, tmp_path):
    with pytest.raises(InputError, match="absent.csv: cannot read"):
        kplib.read(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="folder"):
        kplib.read(tmp_path)
    with pytest.raises(InputError, match="Did you mean 'orlib'"):
        read_text(GK, "or-lib")


@pytest.mark.parametrize("sample", [name for name in SAMPLES if name != "orlib on a line"])
def test_a_file_cut_after_any_number_is_refused_or_has_only_whole_instances(read_text, sample):
    _, text, expected = SAMPLES[sample]
    for number in re.finditer(r"\d+", text):
        try:
            found = fingerprints(read_text(text[: number.end()]))
        except InputError:
            continue
        assert found == fingerprints(expected[: len(found)]), text[: number.end()]


@pytest.mark.filterwarnings("ignore::kplib.InputWarning")
@pytest.mark.parametrize("sample", SAMPLES)
def test_random_damage_never_gives_a_traceback(read_text, sample):
    text, generator, refused = SAMPLES[sample][1], random.Random(0), 0
    for _ in range(40):
        start = generator.randrange(len(text))
        stray = generator.choice(["", "\n", "0", ".", ",", '"', "-", "x", "]", "9" * 30])
        try:
            read_text(text[:start] + stray + text[start + generator.randrange(6) :])
        except InputError:
            refused += 1
    assert refused
