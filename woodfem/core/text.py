"""Text files as editors, spreadsheets and loggers save them."""

import codecs
import re
from collections.abc import Collection
from pathlib import Path

from woodfem.core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Japanese text has these in pairs or more; Western text misread as Japanese has lone ones.
_JAPANESE_WORD = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]{2,}")
_KATAKANA_WORD = re.compile("[\uff66-\uff9f]{3,}")
# Text that is not Unicode may decode in several of these. The words that come out tell which.
_CODE_PAGES = ["cp932", "euc_jp", "gb18030", "cp950", "cp949"]
_CODE_PAGES += ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "mac_roman", "cp850"]
_USUAL_WORDS = re.findall(
    r"\w+",
    "単位 時間 加速度 荷重 変位 单位 时间 间隔 点数 采样 记录 荷载 位移 單位 間隔 載重 記錄",
)
_SAMPLE = 2**16


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    try:
        if path.stat().st_size > limit:
            raise InputError(f"the file is larger than {limit // 2**20} MB.", file=str(path))
        return path.read_bytes()
    except OSError as error:
        problem = "this is a folder" if path.is_dir() else str(error.strerror).lower()
        raise InputError(f"cannot be read: {problem}. Check the path.", file=str(path)) from None


def _try_decoding(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeError:
        return None


def _by_words(content: bytes, words: Collection[str]) -> list[str]:
    """The code pages in which some of the words appear, that with most of them first."""
    telling = {word.casefold() for word in words if not word.isascii()}
    scores = {}
    for encoding in _CODE_PAGES:
        text = content[:_SAMPLE].decode(encoding, "replace").casefold()
        scores[encoding] = sum(len(word) for word in telling if word in text)
    return sorted(filter(scores.__getitem__, scores), key=lambda encoding: -scores[encoding])


def _candidates(content: bytes, words: Collection[str]) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    start = content[:4096]
    if start.count(0) > len(start) / 4:
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    if _try_decoding(content, "utf-8") is not None:
        return ["utf-8"]
    likely = _by_words(content, [*words, *_USUAL_WORDS])
    # EUC-JP goes first: it often decodes as cp932 too, into half-width katakana.
    for encoding in ("euc_jp", "cp932"):
        text = _try_decoding(content, encoding)
        if text and (_JAPANESE_WORD.search(text) or _KATAKANA_WORD.search(text)):
            return [*likely, encoding]
    return [*likely, "cp1252", "cp932", "gb18030"]


def decode(content: bytes, words: Collection[str] = ()) -> tuple[str, str]:
    """The text, with plain line ends and no end-of-file mark, and the encoding it was read in.

    `words` are some that the text may hold. They settle which code page it is in.
    """
    for encoding in _candidates(content, words):
        text = _try_decoding(content, encoding)
        if text is not None and "\0" not in text.rstrip("\0"):
            return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\0\x1a\n"), encoding
    if b"\0" in content and not re.search(rb"[\x01-\x08\x0e-\x19]", content):
        line = content.count(b"\n", 0, content.index(b"\0")) + 1
        raise InputError(
            f"line {line} has a NUL character, so this is damaged or is not text in a known "
            "encoding. Remove the character, or save the file as UTF-8."
        )
    raise InputError("this is not text in a known encoding. Save it as UTF-8.")
