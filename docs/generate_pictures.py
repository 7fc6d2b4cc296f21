"""Redraws the pictures of the gallery and the tutorials.

    python docs/generate_pictures.py FOLDER [NAME ...]

Each example or tutorial is run in a subfolder of FOLDER, unless that is there already. A NAME is
that of an example or a page, without its ending. By default all are drawn, which takes minutes.
"""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).resolve().parent
EXAMPLES = DOCS.parent / "examples"
# The pictures of each tutorial, and the files of its run that stand side by side in them.
TUTORIALS = {
    "tutorial": {
        "wall-model": ["wall.png"],
        "wall-pushed": ["push/deformed.png"],
        "wall-rating": ["rating.png"],
    },
    "tutorial-record": {"record-fit": ["fit.png"], "record-overlay": ["compared/overlay.png"]},
    "tutorial-house": {
        "house-plan": ["house.png"],
        "house-shaken": ["quake/deformed.png", "quake/drift.png"],
    },
}


def woodfem(line: str, folder: Path) -> str:
    """Runs a command line, which may end in `> FILE`, and returns what the terminal shows."""
    line, _, target = line.partition(" > ")
    words = [sys.executable, "-m", *shlex.split(line)]
    done = subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise RuntimeError(f"{line}\n{done.stderr}")
    if target:
        (folder / target).write_text(done.stdout, "utf-8")
    return done.stderr if target else done.stdout + done.stderr


def follow(page: str, folder: Path) -> Iterator[tuple[str, str]]:
    """Does what a tutorial says. Yields each output that it shows, with the real one.

    A TOML block that starts with `# NAME.toml` is that file. If a command has written the file
    already, the two must agree.
    """
    shutil.copytree(EXAMPLES, folder / "examples")
    text, printed = (DOCS / f"{page}.md").read_text("utf-8"), ""
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "sh":
            printed = "".join(woodfem(line, folder) for line in block.splitlines())
        elif language == "text":
            yield block, printed
        elif language == "toml" and (named := re.match(r"# (\S+\.toml)\n", block)):
            path = folder / named[1]
            if not path.exists():
                path.write_text(block, "utf-8")
            elif tomllib.loads(path.read_text("utf-8")) != tomllib.loads(block):
                raise RuntimeError(f"{page}.md does not show {path.name} as it is written")


def side_by_side(sources: list[Path], target: Path) -> None:
    """Writes one small picture, with a palette."""
    parts = [Image.open(source).convert("RGB") for source in sources]
    height = min(part.height for part in parts)
    parts = [part.resize((part.width * height // part.height, height)) for part in parts]
    whole, left = Image.new("RGB", (sum(part.width for part in parts), height)), 0
    for part in parts:
        whole.paste(part, (left, 0))
        left += part.width
    target.parent.mkdir(exist_ok=True)
    whole.quantize(256, Image.Quantize.FASTOCTREE).save(target, optimize=True)


def draw_example(name: str, folder: Path) -> None:
    is_study = name.endswith("-study")
    if not folder.exists():
        job = "sweep" if is_study else "run"
        woodfem(f"woodfem {job} {name}.toml --out {shlex.quote(str(folder))}", EXAMPLES)
    beside = [each for each in ("drift", "curve") if (folder / f"{each}.png").exists()][:1]
    parts = ["study"] if is_study else ["deformed", *beside]
    side_by_side([folder / f"{part}.png" for part in parts], DOCS / f"images/gallery/{name}.png")
    if name == "tall-wall":
        woodfem(
            f"woodfem check {name}.toml --out {shlex.quote(str(folder / 'framing.png'))}", EXAMPLES
        )
        side_by_side([folder / "framing.png"], DOCS / "images/framing.png")
    if name == "two-storey-house":
        side_by_side([folder / "deformed.png"], DOCS / "images/house-earthquake.png")


def draw_tutorial(page: str, folder: Path) -> None:
    if not folder.exists():
        for _, printed in follow(page, folder):
            print(printed)
    for name, parts in TUTORIALS[page].items():
        side_by_side([folder / part for part in parts], DOCS / f"images/tutorials/{name}.png")


if __name__ == "__main__":
    everything = [*TUTORIALS, *sorted(path.stem for path in EXAMPLES.glob("*.toml"))]
    for each in sys.argv[2:] or everything:
        draw = draw_tutorial if each in TUTORIALS else draw_example
        draw(each, Path(sys.argv[1]).resolve() / each)
