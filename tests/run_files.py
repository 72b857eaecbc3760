"""Writes small mzML and mzXML files, and reads any with nothing but the standard library and NumPy."""

import base64
import gzip
import xml.etree.ElementTree as ET
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np


@dataclass
class Spectrum:
    number: int
    rt: float
    mz: np.ndarray
    intensity: np.ndarray
    level: int | None = 1
    polarity: str = "+"
    centroided: bool = True
    precursor: float | None = None
    native_id: str = "scan={}"
    scan_xml: str = ""  # more content of mzML's scan element
    attributes: str = ""  # more of mzXML's


def _encode(values, dtype):
    return base64.b64encode(zlib.compress(np.asarray(values, dtype).tobytes())).decode()


def _term(accession, name, value="", more=""):
    return f'<cvParam cvRef="MS" accession="MS:{accession}" name="{name}" value="{value}" {more}/>'


def filter_xml(text):
    return _term(1000512, "filter string", text)


def window_xml(low, high):
    limits = _term(1000501, "scan window lower limit", low) + _term(1000500, "scan window upper limit", high)
    return f'<scanWindowList count="1"><scanWindow>{limits}</scanWindow></scanWindowList>'


def faims_xml(volts):
    return _term(1001581, "FAIMS compensation voltage", volts)


def drift_time_xml(milliseconds):
    return _term(1002476, "ion mobility drift time", milliseconds)


def _mzml_array(values, accession, name):
    terms = _term(1000523, "64-bit float") + _term(1000574, "zlib compression") + _term(accession, name)
    text = _encode(values, "<f8")
    return f'<binaryDataArray encodedLength="{len(text)}">{terms}<binary>{text}</binary></binaryDataArray>'


def _mzml_spectrum(index, spectrum):
    terms = _term(1000511, "ms level", spectrum.level)
    terms += _term(1000127, "centroid spectrum") if spectrum.centroided else _term(1000128, "profile spectrum")
    terms += _term(1000130, "positive scan") if spectrum.polarity == "+" else _term(1000129, "negative scan")
    terms += _term(1000505, "base peak intensity", max(spectrum.intensity, default=0))
    unit = 'unitCvRef="UO" unitAccession="UO:0000031" unitName="minute"'
    time = _term(1000016, "scan start time", spectrum.rt / 60, unit)
    precursor = ""
    if spectrum.precursor:
        ion = f"<selectedIon>{_term(1000744, 'selected ion m/z', spectrum.precursor)}</selectedIon>"
        precursor = (
            f'<precursorList count="1"><precursor spectrumRef="scan=0"><selectedIonList count="1">{ion}'
            "</selectedIonList><activation/></precursor></precursorList>"
        )
    arrays = _mzml_array(spectrum.mz, 1000514, "m/z array") + _mzml_array(
        spectrum.intensity, 1000515, "intensity array"
    )
    return (
        f'<spectrum index="{index}" id="{spectrum.native_id.format(spectrum.number)}" '
        f'defaultArrayLength="{len(spectrum.mz)}">{terms}'
        f'<scanList count="1"><scan>{time}{spectrum.scan_xml}</scan></scanList>{precursor}'
        f'<binaryDataArrayList count="2">{arrays}</binaryDataArrayList></spectrum>\n'
    )


def write_mzml(path, spectra):
    """Like many real files, it is readable but not valid: terms and units are missing, and a reference dangles."""
    model = _term(1001911, "Q Exactive")
    Path(path).write_text(
        '<?xml version="1.0" encoding="utf-8"?>\n<mzML xmlns="http://psi.hupo.org/ms/mzml" version="1.1.0">\n'
        '<softwareList count="1"><software id="sw" version="1"/></softwareList>'
        f'<instrumentConfigurationList count="1"><instrumentConfiguration id="ic">{model}</instrumentConfiguration>'
        '</instrumentConfigurationList><dataProcessingList count="1"><dataProcessing id="dp">'
        '<processingMethod order="0" softwareRef="sw"/></dataProcessing></dataProcessingList>\n'
        '<run id="run" defaultInstrumentConfigurationRef="ic">'
        f'<spectrumList count="{len(spectra)}" defaultDataProcessingRef="dp">\n'
        + "".join(_mzml_spectrum(index, spectrum) for index, spectrum in enumerate(spectra))
        + "</spectrumList></run></mzML>\n"
    )
    return path


def _mzxml_scan(spectrum):
    pairs = _encode(np.column_stack([spectrum.mz, spectrum.intensity]), ">f8")
    precursor = f'<precursorMz precursorIntensity="1">{spectrum.precursor}</precursorMz>' if spectrum.precursor else ""
    return (
        f'<scan {spectrum.attributes} num="{spectrum.number}" '
        f'msLevel="{spectrum.level or ""}" peaksCount="{len(spectrum.mz)}" '
        f'polarity="{spectrum.polarity}" centroided="{spectrum.centroided:d}" retentionTime="PT{spectrum.rt}S">'
        f'{precursor}<peaks precision="64" byteOrder="network" compressionType="zlib">{pairs}</peaks></scan>\n'
    )


Q_EXACTIVE = '<msInstrument><msModel category="msModel" value="Q Exactive"/></msInstrument>'


def write_mzxml(path, spectra, instrument=Q_EXACTIVE):
    scans = "".join(map(_mzxml_scan, spectra))
    Path(path).write_text(f'<?xml version="1.0"?>\n<mzXML><msRun>{instrument}\n{scans}</msRun></mzXML>\n')
    return path


def _decode(text, dtype, compressed):
    data = base64.b64decode(text or "")
    return np.frombuffer(zlib.decompress(data) if compressed and data else data, dtype).astype(float)


def _terms(element):
    return {term.get("name"): term for term in element.iterfind(".//{*}cvParam")}


def _from_mzml(element):
    arrays = {}
    for array in element.iterfind(".//{*}binaryDataArray"):
        names = _terms(array)
        for name in {"m/z array", "intensity array"} & names.keys():
            dtype = "<f8" if "64-bit float" in names else "<f4"
            arrays[name] = _decode(array.findtext("{*}binary"), dtype, "zlib compression" in names)
    terms = _terms(element)
    time = terms["scan start time"]
    return Spectrum(
        number=int(element.get("id").rpartition("=")[2]),
        rt=float(time.get("value")) * (60 if time.get("unitName") == "minute" else 1),
        mz=arrays.get("m/z array", np.empty(0)),
        intensity=arrays.get("intensity array", np.empty(0)),
        level=int(terms["ms level"].get("value")),
        polarity="-" if "negative scan" in terms else "+",
        centroided="centroid spectrum" in terms,
        precursor=float(terms["selected ion m/z"].get("value")) if "selected ion m/z" in terms else None,
    )


def _from_mzxml(element):
    peaks = element.find("{*}peaks")
    pairs = _decode(peaks.text, f">f{int(peaks.get('precision')) // 8}", peaks.get("compressionType") == "zlib")
    precursor = element.findtext("{*}precursorMz")
    return Spectrum(
        number=int(element.get("num")),
        rt=float(element.get("retentionTime").strip("PTS")),
        mz=pairs[0::2],
        intensity=pairs[1::2],
        level=int(element.get("msLevel") or 0) or None,
        polarity=element.get("polarity", ""),
        centroided=element.get("centroided") != "0",
        precursor=float(precursor) if precursor else None,
    )


def read_spectra(path):
    data = Path(path).read_bytes()
    root = ET.fromstring(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data)
    if root.tag.endswith("mzXML"):
        return [_from_mzxml(scan) for scan in root.iterfind(".//{*}scan")]
    return [_from_mzml(spectrum) for spectrum in root.iterfind(".//{*}spectrum")]
