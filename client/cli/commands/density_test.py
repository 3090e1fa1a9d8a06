"""The density command."""

import math
import subprocess
from xml.etree import ElementTree

import pytest
from programs import command, run


@pytest.mark.parametrize(
    "k_range, found, mean",
    [
        ("listing", [8303, 27639, 93173], 0.156479),
        ("caption", [4690, 15275, 51994], 0.163324),
    ],
)
def test_exact_counts(k_range, found, mean):
    outcome = run(
        f"density --bits 10-12 --exact --range {k_range} --format csv"
    )
    header = "bits,primes,primes_found,min,mean,max,theory\n"
    assert outcome.out.startswith(header) and outcome.err == ""
    assert outcome.column("primes") == [75, 137, 255]
    assert outcome.column("primes_found") == found
    first = outcome.rows[0]
    assert float(first["mean"]) == pytest.approx(mean, abs=1e-6)
    assert float(first["theory"]) == pytest.approx(1 / (9 * math.log(2)))


def test_the_formats_agree():
    line = "density --bits 10 --exact --format"
    [row] = run(line, "jsonl").objects
    assert (row["bits"], row["primes_found"]) == (10, "8303")
    cells = run(line, "text").out.splitlines()[-1].split()
    assert cells == "10 75 8303 13.36% 15.65% 18.49% 16.03%".split()


def test_a_sample_replays_from_its_seed(server):
    line = "density --bits 13 --samples 50 --format csv"
    first = run(line)
    assert first.err == "seed: 1\n"
    assert run(line, "--seed", "1", "--target", server.address) == first
    assert run(line, "--seed", "another").out != first.out


def test_outlives_its_replica(start_server):
    line = "density --bits 10-17 --samples 1500 --seed s --format csv"
    first = start_server("--threads", "1")
    with subprocess.Popen(
        command(line, "--retry-for", "60", "--target", first.address),
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        table = process.stdout.readline() + process.stdout.readline()
        first.kill()
        start_server("--listen", first.address)
        table += process.stdout.read()
    assert process.returncode == 0 and table == run(line).out


def test_the_figure_is_written_as_svg(tmp_path):
    path = tmp_path / "density.svg"
    run("density --bits 10-11 --exact --svg", path)
    root = ElementTree.parse(path).getroot()
    assert root.tag.endswith("svg")
    assert "counted in full" in "".join(root.itertext())
    full = run("density --bits 10 --svg /dev/full", code=4)
    assert "No space left" in full.err


def test_an_unfinished_run_leaves_the_old_figure(tmp_path):
    path = tmp_path / "density.svg"
    path.write_text("old")
    run("density --bits 24 --timeout 0.1 --svg", path, code=3)
    assert path.read_text() == "old"


@pytest.mark.parametrize(
    "flags",
    [
        "--bits 0",
        "--bits 12-10",
        "--bits 10-99",
        "--bits -5",
        "--bits 10-11-12",
        "--samples 0",
        "--range table",
        "--exact --samples 9",
        "--svg /nowhere/density.svg",
        "--svg /",
    ],
)
def test_bad_flags_are_refused(flags):
    outcome = run(f"density {flags}", code=2)
    assert outcome.err.startswith(f"primeap: {flags.split()[0]} ")
