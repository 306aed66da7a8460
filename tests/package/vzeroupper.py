"""Fails if a function returns with the upper halves of vector registers in use.

Usage: vzeroupper.py PROGRAM

The caller's next SSE instruction would stall. Compilers add `vzeroupper` themselves, but not
always, and no result shows that it is missing.
"""

import re
import subprocess
import sys

# SSE instructions reach only the first sixteen registers.
WIDE_WRITE = re.compile(r",%[yz]mm(\d|1[0-5])\b[^,]*$")
JUMP = re.compile(r"(j\w+) +([0-9a-f]+) <")


def returns_dirty(function: str) -> bool:
    lines: list[tuple[str, str]] = re.findall(r"^ *([0-9a-f]+):\t([^#\n]*)", function, re.MULTILINE)
    index_of = {address: i for i, (address, _) in enumerate(lines)}
    waiting = [i for i, (_, instruction) in enumerate(lines) if WIDE_WRITE.search(instruction)]
    seen = {len(lines)}
    while waiting:
        i = waiting.pop()
        if i in seen:
            continue
        seen.add(i)
        instruction = lines[i][1]
        if instruction.startswith("ret"):
            return True
        if (jump := JUMP.match(instruction)) and jump[2] in index_of:
            waiting.append(index_of[jump[2]])
        if not re.match("vzeroupper|jmp|notrack jmp", instruction):
            waiting.append(i + 1)
    return False


def main() -> None:
    listing = subprocess.check_output(
        ["objdump", "--disassemble", "--demangle", "--no-show-raw-insn", sys.argv[1]], text=True
    )
    wide = [function for function in listing.split("\n\n") if re.search("%[yz]mm", function)]
    if not wide:
        sys.exit("the program has no function with wide vectors")
    names = [function.partition("\n")[0] for function in wide if returns_dirty(function)]
    # The caller of a function that takes a vector is still using the registers.
    faulty = [name for name in names if not re.search("Vec(256|512)<", name)]
    if faulty:
        sys.exit("\n".join(["these functions can return without vzeroupper:", *faulty]))
    print(f"{len(wide)} functions use wide vectors, and none leaves them to SSE code")


if __name__ == "__main__":
    main()
