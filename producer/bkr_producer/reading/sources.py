"""Problem text from a file, or from standard input while it arrives."""

import codecs
import os
import stat
import sys
from collections.abc import Iterator
from io import BytesIO, FileIO
from typing import BinaryIO

from ..errors import InputError
from ..limits import Limits
from .decoding import decode, is_smtlib

CHUNK = 1 << 16
BYTES_PER_CHARACTER = 4
# UTF-16 has a zero byte for each ASCII character, so a longer file with just one is damaged.
SHORT_FILE = 16


def _read_rest(stream: BinaryIO, start: bytes, limits: Limits) -> str:
    """The text of `start` and of all that the stream still holds. Refuses too much, and a stray zero byte."""
    data = bytearray(start)
    while chunk := stream.read(CHUNK):
        data += chunk
        limits.require("input", len(data) // BYTES_PER_CHARACTER - 1)
    if data.count(0) == 1 and len(data) > SHORT_FILE:
        raise InputError(f"byte {data.index(0)} is a zero byte, which text holds only in UTF-16; remove it")
    return decode(bytes(data))


def read_file(path: str, limits: Limits) -> str:
    """The file's text. Raises `InputError` if it cannot be read."""
    try:
        with open(path, "rb") as stream:
            return _read_rest(stream, b"", limits)
    except OSError as error:
        is_formula = isinstance(error, FileNotFoundError) and any(relation in path for relation in "<=>≤≥")
        hint = "; to give the problem itself, put -e before it" if is_formula else ""
        raise InputError(f"cannot read the file: {error.strerror}{hint}") from None


def read_standard_input(limits: Limits) -> str | Iterator[str]:
    """The whole text; or its chunks, if it is a UTF-8 script whose writer may be waiting for responses."""
    if sys.stdin is None:
        raise InputError("standard input is closed")
    descriptor, start = sys.stdin.fileno(), b""
    if not stat.S_ISREG(os.fstat(descriptor).st_mode):
        while len(start) < CHUNK:
            chunk = os.read(descriptor, CHUNK)
            if not chunk:  # a terminal reports its end just once, and would wait for more if it were read again
                return _read_rest(BytesIO(), start, limits)
            start += chunk
            if b"\0" not in start and is_smtlib(start.decode(errors="replace")):
                return _chunks(descriptor, start)
    return _read_rest(FileIO(descriptor, closefd=False), start, limits)


def _chunks(descriptor: int, data: bytes) -> Iterator[str]:
    """The text of `data`, and then of whatever arrives, as UTF-8 whose characters may span reads."""
    decoder = codecs.getincrementaldecoder("utf-8-sig")("replace")
    while data:
        yield decoder.decode(data)
        data = os.read(descriptor, CHUNK)
    yield decoder.decode(b"", final=True)
