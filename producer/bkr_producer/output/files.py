"""Writing a file whole or not at all."""

import os
import stat
from contextlib import suppress

from ..errors import InputError

STANDARD_OUTPUT = "-"


def write_whole(path: str, content: str | bytes) -> None:
    """On any failure, a file that was there stays as it was."""
    data = content.encode() if isinstance(content, str) else content
    if path == STANDARD_OUTPUT:
        with open(1, "wb", closefd=False) as stream:
            stream.write(data)
        return
    try:
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if mode is None or stat.S_ISREG(mode):
            _replace(os.path.realpath(path), data, mode)
        else:
            # A pipe or a device cannot be replaced.
            with open(path, "wb") as stream:
                stream.write(data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _replace(path: str, data: bytes, mode: int | None) -> None:
    """Write a draft beside the file, give it this mode, and rename it over the file."""
    draft = os.path.join(os.path.dirname(path), f".bkr-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            stream.write(data)
        if mode is not None:
            os.chmod(draft, stat.S_IMODE(mode))
        os.replace(draft, path)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)
