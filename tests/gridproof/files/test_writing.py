import gzip
import os

import pytest

from gridproof.errors import InputError
from gridproof.files.writing import whole_file


def write(path, text):
    with whole_file(path) as stream:
        stream.write(text)


def test_an_interrupted_write_leaves_what_was_there(tmp_path):
    path = tmp_path / "out"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(path) as stream:
        stream.write("new")
        stream.flush()
        raise KeyboardInterrupt
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["out"])


def test_links_and_permissions_are_kept(tmp_path):
    path, link = tmp_path / "out", tmp_path / "link"
    path.touch(mode=0o600)
    link.symlink_to(path)
    write(link, "new")
    assert link.is_symlink()
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o600)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write(pipe, "text")
        assert reader.read() == "text"


def test_gzip_holds_no_name_or_time(tmp_path):
    write(tmp_path / "a.gz", "text")
    data = (tmp_path / "a.gz").read_bytes()
    assert (gzip.decompress(data), data[3:8]) == (b"text", bytes(5))


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_names_the_file():
    with pytest.raises(InputError, match="cannot write /dev/full: No space"):
        write("/dev/full", "text")


def test_places_that_cannot_be_written(tmp_path):
    with pytest.raises(InputError, match="its folder does not exist"):
        write(tmp_path / "no" / "out", "")
    with pytest.raises(InputError, match="not the name of a file"):
        write(tmp_path, "")
