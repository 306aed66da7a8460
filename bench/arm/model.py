"""Feeds the instructions that searches run under qemu to llvm-mca: model.py PROGRAM TEXT...

The models know each core's ports and latencies, but not its caches or its branch predictor.
"""

import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

CORES = ("neoverse-n1", "neoverse-v2", "apple-m4")


def output_of(*command: str | Path, given: str | None = None) -> str:
    return subprocess.run(command, input=given, text=True, capture_output=True, check=True).stdout


def instructions_in(program: str) -> tuple[dict[int, str], int]:
    """The instructions by address, and the address of the marker."""
    listing = output_of("llvm-objdump-19", "--disassemble", "--no-show-raw-insn", program)
    instructions = {}
    for address, text in re.findall(r"^ +([0-9a-f]+): +\t(.*)$", listing, re.MULTILINE):
        # Targets do not matter in a trace, and llvm-mca would charge 100 cycles for a call.
        text = re.sub(r"0x[0-9a-f]+ <.*", ".", text)
        instructions[int(address, 16)] = re.sub(r"^bl(r?)\t", r"b\1\t", text)
    return instructions, int(re.findall(r"([0-9a-f]+) <trace_marker>:", listing)[0], 16)


def traces_of(program: str, text: str, marker: int) -> Iterator[tuple[str, list[int]]]:
    """Each search's line of output, and the addresses that it runs."""
    with tempfile.NamedTemporaryFile("r") as log:
        qemu = ("qemu-aarch64", "-cpu", "neoverse-n1", "-E", "LEAPFIND_PROFILE=none", "-singlestep")
        names = output_of(*qemu, "-d", "exec,nochain", "-D", log.name, program, text)
        stretches: list[list[int]] = [[]]
        for line in log:
            address = int(line.split("/")[1], 16)
            if address == marker:
                stretches.append([])
            elif len(stretches) % 2 == 0:
                stretches[-1].append(address)
    return zip(names.splitlines(), stretches[1::2], strict=True)


def cycles_on(core: str, assembly: str) -> int:
    flags = ("-mtriple=aarch64", "-iterations=1", "-all-views=false", "-summary-view")
    report = output_of("llvm-mca-19", f"-mcpu={core}", *flags, given=assembly)
    return int(re.findall(r"Total Cycles: +(\d+)", report)[0])


def main(program: str, texts: list[str]) -> None:
    instructions, marker = instructions_in(program)
    per_byte: dict[str, dict[tuple[str, str], list[float]]] = defaultdict(lambda: defaultdict(list))
    for text in texts:
        for line, addresses in traces_of(program, text, marker):
            search, library, size = line.split("\t")
            assembly = "\n".join(instructions[address] for address in addresses)
            for core in CORES:
                per_byte[search][core, library].append(cycles_on(core, assembly) / int(size))
    print("Cycles a byte: leapfind / StringZilla (the lowest ratio on any text)\n")
    print(f"| search | {' | '.join(CORES)} |\n|{' --- |' * (len(CORES) + 1)}")
    for search, figures in per_byte.items():
        cells = []
        for core in CORES:
            ours, theirs = figures[core, "leapfind"], figures[core, "StringZilla"]
            lowest = min(their / our for our, their in zip(ours, theirs, strict=True))
            cells.append(
                f"{geometric_mean(ours):.3f} / {geometric_mean(theirs):.3f} ({lowest:.2f})"
            )
        print(f"| {search} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
