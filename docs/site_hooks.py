"""Makes pages that were written as plain Markdown work as a site. MkDocs calls these."""

import re
from pathlib import Path

from mkdocs.structure.files import File

DOCS = Path(__file__).parent
# A link to a file of the project that lies outside the manual, such as an example.
_OUTSIDE = re.compile(r"\]\(\.\./([^)#]+)(#[^)]*)?\)")


def _anchor(title: str, separator: str) -> str:
    """A heading's anchor as GitHub makes it, so that one link serves both."""
    return re.sub(r"[^\w\- ]", "", title.strip().lower()).replace(" ", separator)


def _copy_of(path: str) -> str:
    """A browser shows a file that ends in .txt, where it would download a .toml."""
    return f"files/{path}" if path.endswith((".png", ".svg")) else f"files/{path}.txt"


def on_config(config):
    config.mdx_configs["toc"]["slugify"] = _anchor


def on_files(files, config):
    pages = (page.read_text("utf-8") for page in DOCS.glob("*.md"))
    for path in sorted({path for page in pages for path, _ in _OUTSIDE.findall(page)}):
        if (source := DOCS.parent / path).is_file():  # The build reports any other link.
            # The mark tells a browser that the text is UTF-8.
            mark = "\ufeff".encode() * _copy_of(path).endswith(".txt")
            files.append(File.generated(config, _copy_of(path), content=mark + source.read_bytes()))
    return files


def on_page_markdown(markdown, **_):
    return _OUTSIDE.sub(lambda link: f"]({_copy_of(link[1])})", markdown)
