#!/usr/bin/env python3
"""Writes assets/NOTICES.txt from Cargo.lock: the licences of all that the executable holds, on any system.

usage: packaging/notices.py [--check]

With --check it only fails if the file is out of date.
"""

import json
import re
import subprocess
import sys
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGETS = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-gnu", "aarch64-apple-darwin"]

# Words that tell each licence's text. Where a crate offers a choice, the first is taken.
LICENCES = {
    "MIT": "this permission notice shall be included in all",
    "Apache-2.0": "TERMS AND CONDITIONS FOR USE",
    "Zlib": "provided 'as-is'",
    "BSD-2-Clause": "Redistribution and use",
    "BSD-3-Clause": "Redistribution and use",
    "ISC": "Permission to use, copy, modify",
    "BSL-1.0": "Boost Software License",
    "Unicode-3.0": "UNICODE LICENSE",
    "CC0-1.0": "CC0 1.0",
    "MPL-2.0": "Mozilla Public License",
}


def cargo(*arguments):
    return subprocess.run(["cargo", *arguments, "--locked"], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.decode()


def linked_crates():
    targets = [f"--target={target}" for target in TARGETS]
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", *targets)
    wanted = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version=1"))["packages"]
    linked = [crate for crate in crates if crate["source"] and (crate["name"], "v" + crate["version"]) in wanted]
    return sorted(linked, key=lambda crate: (crate["name"], crate["version"]))


def read(path):
    text = re.sub(r"[\0-\x08\x0b-\x1f\ufeff]", "", path.read_text("utf-8", "replace"))
    lines = (textwrap.wrap(line, 100) or [""] for line in textwrap.dedent(text).strip("\n").splitlines())
    return "\n".join(part for line in lines for part in line)


def words(text):
    return " ".join(text.split())


def texts_of(crate, standard):
    """The files that the crate ships, less the licences that are not chosen, and plus those that it leaves out."""
    folder = Path(crate["manifest_path"]).parent
    is_notice = re.compile(r"licen[cs]e|copying|notice|^ofl|^ufl", re.I).search
    has_fonts = lambda path: path.parent != folder and any(path.parent.glob("*.ttf"))
    files = [*folder.glob("*"), *folder.glob("LICENSES/*"), *(path for path in folder.rglob("*.txt") if has_fonts(path))]
    files = [path for path in files if path.is_file() and (is_notice(path.name) or path.parent != folder)]
    shipped = {path: read(path) for path in sorted(files)}
    texts = [text for path, text in shipped.items() if has_fonts(path) or "notice" in path.name.lower()]
    for choice in crate["license"].split(" AND "):
        offered = re.findall(r"[\w.-]+", choice)
        if any(name.startswith(("OFL", "Ubuntu-font")) for name in offered):
            continue
        chosen = next((name for name in LICENCES if name in offered), None)
        if chosen is None:
            sys.exit(f"{crate['name']} has a licence that this script does not know: {choice}")
        is_chosen = lambda text: LICENCES[chosen].lower() in words(text).lower()
        own = [text for path, text in shipped.items() if is_chosen(text) and not has_fonts(path)]
        if own:
            standard.setdefault(chosen, own[0])
        texts += own or [chosen]
    return list(dict.fromkeys(texts))


def notices():
    standard, users = {}, {}
    mit = read(ROOT / "LICENSE")
    standard["MIT"] = "Copyright (c) the authors of each of these crates\n\n" + mit[mit.index("Permission is") :]
    for crate, texts in [(crate, texts_of(crate, standard)) for crate in linked_crates()]:
        authors = ", ".join(author.split(" <")[0] for author in crate["authors"])
        for text in texts:
            line = f"+ {crate['name']} {crate['version']}" + (f" ({authors})"[:100] if authors and text in LICENCES else "")
            text = standard[text] if text in LICENCES else text
            users.setdefault(words(text), (text, []))[1].append(line)
    parts = [("Plastron", mit)]
    parts += [(f"The font {path.stem.split('-')[1]}", read(path)) for path in sorted(ROOT.glob("assets/fonts/LICENSE-*"))]
    rust = "Copyright (c) The Rust Project Contributors\n\n" + mit[mit.index("Permission is") :]
    parts += [("Rust's standard library", rust)]
    parts += [("The MinGW-w64 runtime, on Windows alone", read(ROOT / "packaging/windows/LICENSE-MinGW-w64.txt"))]
    parts += [("The font Cantarell, in the title bar under Wayland", read(ROOT / "packaging/linux/LICENSE-Cantarell.txt"))]
    parts += [("\n".join(lines), text) for text, lines in users.values()]
    rule = "=" * 100
    return "".join(f"{rule}\n{title}\n{rule}\n\n{text}\n\n" for title, text in parts).rstrip() + "\n"


path, text = ROOT / "assets/NOTICES.txt", notices().encode()
if sys.argv[1:] != ["--check"]:
    path.write_bytes(text)
elif path.read_bytes() != text:
    sys.exit("assets/NOTICES.txt is out of date: run packaging/notices.py")
