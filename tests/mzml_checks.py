"""Checks of a whole mzML file against the standard, and against the file that it is a corrected copy of."""

import gzip
import hashlib
import re
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

from support import OPENMS_SCHEMAS

MZ_TERMS = {"base peak m/z", "lowest observed m/z", "highest observed m/z"}


def assert_valid_and_indexed(path):
    schema = OPENMS_SCHEMAS / "mzML_idx_1_10.xsd"
    lint = subprocess.run(["xmllint", "--huge", "--noout", "--schema", schema, path], capture_output=True, check=False)
    assert lint.returncode == 0, lint.stderr.decode()[:2000]

    data = Path(path).read_bytes()
    root = ET.fromstring(data)
    covered = data[: data.rindex(b"<fileChecksum>") + len(b"<fileChecksum>")]
    assert root.findtext("{*}fileChecksum") == hashlib.sha1(covered).hexdigest()
    assert int(root.findtext("{*}indexListOffset")) == data.rindex(b"<indexList ")
    for kind in ("spectrum", "chromatogram"):
        offsets = root.findall(f".//{{*}}index[@name='{kind}']/{{*}}offset")
        items = root.findall(f".//{{*}}{kind}")
        assert [int(offset.text) for offset in offsets] == [m.start() for m in re.finditer(f"<{kind} ".encode(), data)]
        assert [offset.get("idRef") for offset in offsets] == [item.get("id") for item in items]
        assert [int(item.get("index")) for item in items] == list(range(len(items)))
        assert all(int(whole.get("count")) == len(items) for whole in root.iterfind(f".//{{*}}{kind}List"))


def _facts(element, place):
    name = element.tag.partition("}")[2]
    if element.find("{*}cvParam[@name='m/z array']") is not None and place[-2][2] == "1":
        return
    level = element.find("{*}cvParam[@name='ms level']")
    place += ((name, element.get("id") or element.get("name"), None if level is None else level.get("value")),)
    if element.get("name") not in MZ_TERMS:
        yield from ((place, key, value) for key, value in element.items() if key != "count" and "{" not in key)
    yield place, "text", (element.text or "").strip()
    for child in element:
        yield from _facts(child, place)


def lost_facts(given, written):
    """The attributes and texts of one file that the other lacks in that place, apart from the m/z of MS1 scans."""

    def facts(path):
        data = Path(path).read_bytes()
        root = ET.fromstring(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data)
        return set(_facts(root if root.tag.endswith("}mzML") else root.find("{*}mzML"), ()))

    return facts(given) - facts(written)
