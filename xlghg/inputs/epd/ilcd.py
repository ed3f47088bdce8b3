"""ILCD+EPD, the format of ÖKOBAUDAT and the ECO Platform: as XML, a ZIP of XML files, or JSON.

Source of the identifiers: InData, ILCD+EPD Data Format, doc/identifiers (Apache-2.0).
"""

import io
from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath
from typing import Any, TypeVar
from zipfile import ZipFile

from lxml import etree

from xlghg.common.limits import MAX_EPD_BYTES
from xlghg.inputs.epd.declaration import Declaration, DeclarationError, amount, day, number

Element = etree._Element
Result = TypeVar("Result")

_INDICATORS = {
    # Names and order vary from file to file, so an indicator is known by its UUID. Best first.
    "a7ea142a-9749-11ed-a8fc-0242ac120002": "GWP-total, EF 3.1",
    "6a37f984-a4b3-458a-a20a-64418c145fa2": "GWP-total, EF 3.0",
    "77e416eb-a363-4258-a04e-171d843a6460": "GWP, EN 15804+A1",
}
_UNITS = {
    "93a60a56-a3c8-11da-a746-0800200b9a66": "kg",
    "7e18d0ad-e78e-47a0-8e96-1c0a581902e2": "kg",
    "93a60a56-a3c8-22da-a746-0800200c9a66": "m3",
    "93a60a56-a3c8-19da-a746-0800200c9a66": "m2",
    "838aaa23-0117-11db-92e3-0800200c9a66": "m",
    "01846770-4cfe-4a25-8ad9-919d8d378345": "unit",
    "93a60a56-a3c8-11da-a746-0800200c9a66": "MJ",
    "838aaa20-0117-11db-92e3-0800200c9a66": "tonne-km",
}
"""The reference unit of each flow property."""
_DENSITIES = {"m3": "gross density", "m2": "grammage", "m": "linear density"}
"""The material property that gives the kilograms in one of each unit."""


def from_zip(content: bytes) -> Declaration:
    """Read an archive's one process, and the flow that holds its declared quantity."""
    with ZipFile(io.BytesIO(content)) as archive:

        def members(folder: str) -> list[str]:
            paths = {name: PurePosixPath(name.replace("\\", "/")) for name in archive.namelist()}
            return [
                name
                for name, path in paths.items()
                if (path.parent.name.lower(), path.suffix.lower()) == (folder, ".xml")
                and not path.name.startswith("._")  # macOS adds these when it zips a folder.
            ]

        def parsed(name: str) -> Element:
            with archive.open(name) as member:
                return _parsed(member.read(MAX_EPD_BYTES + 1))

        if len(processes := members("processes")) != 1:
            raise DeclarationError(f"holds {len(processes)} ILCD process data sets, and not one")
        process = parsed(processes[0])
        link = _reference_exchange(process).find("{*}referenceToFlowDataSet")
        uuid, version = (_attribute(link, key) for key in ("refObjectId", "version"))
        flows = sorted(name for name in members("flows") if uuid and uuid.lower() in name.lower())
        flows = [name for name in flows if version and version in name] or flows
        return _declaration(process, parsed(flows[-1]) if flows else None)


def from_xml(content: bytes) -> Declaration:
    """Read a process data set alone, which does not hold its declared quantity."""
    return _declaration(_parsed(content), None)


def from_json(process: Mapping[str, Any]) -> Declaration:
    """Read a process data set, which holds its declared quantity if it is the extended view."""
    about, results = process["processInformation"], process.get("LCIAResults") or {}
    indicator, result = _gwp(
        (result["referenceToLCIAMethodDataSet"]["refObjectId"], result)
        for result in results.get("LCIAResult", ())
    )
    (reference,) = about["quantitativeReference"]["referenceToReferenceFlow"]
    (exchange,) = (
        each for each in process["exchanges"]["exchange"] if each["dataSetInternalID"] == reference
    )
    properties = sorted(
        exchange.get("flowProperties", ()), key=lambda each: not each.get("referenceFlowProperty")
    )
    time, information = about.get("time", {}), about["dataSetInformation"]
    rights = process.get("administrativeInformation", {}).get("publicationAndOwnership", {})
    scenarios = (each for entry in _extensions(information) for each in entry.get("scenario", ()))
    return Declaration(
        product=_english(information["name"]["baseName"]),
        indicator=indicator,
        amounts=[
            found
            for entry in _extensions(result)
            if "module" in entry
            for found in amount(entry["module"], entry.get("value"), entry.get("scenario"))
        ],
        **_declared_quantity(
            exchange.get("resultingAmount", exchange.get("meanAmount")),
            [(each.get("uuid", ""), each.get("meanValue")) for each in properties],
            {each["name"]: each.get("value") for each in exchange.get("materialProperties", ())},
        ),
        default_scenarios=[each["name"] for each in scenarios if each.get("default")],
        owner=_english(rights.get("referenceToOwnershipOfDataSet", {}).get("shortDescription", ())),
        registration=str(rights.get("registrationNumber", "")),
        licence=str(rights.get("licenseType", "")),
        year=int(time["referenceYear"]) if time.get("referenceYear") else None,
        valid_until=day(time.get("dataSetValidUntil")),
    )


def _declaration(process: Element, flow: Element | None) -> Declaration:
    indicator, result = _gwp(
        (_attribute(result.find("{*}referenceToLCIAMethodDataSet"), "refObjectId"), result)
        for result in process.iterfind(".//{*}LCIAResult")
    )
    exchange, year = _reference_exchange(process), _text(process, "referenceYear")
    scenarios = process.iterfind(".//{*}scenarios/{*}scenario")
    return Declaration(
        product=_text(process, "baseName"),
        indicator=indicator,
        amounts=[
            found
            for each in result.iterfind(".//{*}amount")
            for found in amount(_attribute(each, "module"), each.text, _attribute(each, "scenario"))
        ],
        **_declared_quantity(
            _text(exchange, "resultingAmount") or _text(exchange, "meanAmount"),
            [] if flow is None else _flow_properties(flow),
            {} if flow is None else _material_properties(flow),
        ),
        default_scenarios=[
            _attribute(each, "name") for each in scenarios if _attribute(each, "default") == "true"
        ],
        owner=_text(process, "referenceToOwnershipOfDataSet/{*}shortDescription"),
        registration=_text(process, "registrationNumber"),
        licence=_text(process, "licenseType"),
        year=int(year) if year else None,
        valid_until=day(
            _text(process, "expirationDateOfEPD") or _text(process, "dataSetValidUntil")
        ),
    )


def _gwp(results: Iterable[tuple[str, Result]]) -> tuple[str, Result]:
    by_uuid = {uuid.lower(): result for uuid, result in results}
    for uuid, indicator in _INDICATORS.items():
        if uuid in by_uuid:
            return indicator, by_uuid[uuid]
    raise DeclarationError("gives no total global warming potential of EN 15804")


def _declared_quantity(
    flows: object, properties: list[tuple[str, object]], material: Mapping[str, object]
) -> dict[str, Any]:
    """Multiply the number of flows by the size of one. The reference property comes first."""
    sizes = [(_UNITS.get(uuid.lower()), number(value)) for uuid, value in properties]
    count, (unit, size) = number(flows), sizes[0] if sizes else (None, None)
    if not (count and unit and size):
        return {}
    mass = next((value for own, value in sizes if own == "kg" and value), None)
    if not mass and (density := number(material.get(_DENSITIES.get(unit, "")))):
        mass = size * density
    return {"quantity": count * size, "unit": unit, "mass_kg": count * mass if mass else None}


def _reference_exchange(process: Element) -> Element:
    reference = _text(process, "referenceToReferenceFlow")
    for exchange in process.iterfind(".//{*}exchange"):
        if exchange.get("dataSetInternalID") == reference:
            return exchange
    raise DeclarationError("names no product, so it is not an ILCD+EPD process data set")


def _flow_properties(flow: Element) -> list[tuple[str, object]]:
    reference = _text(flow, "referenceToReferenceFlowProperty")
    found = flow.findall(".//{*}flowProperties/{*}flowProperty")
    found.sort(key=lambda each: each.get("dataSetInternalID") != reference)
    link = "{*}referenceToFlowPropertyDataSet"
    return [
        (_attribute(each.find(link), "refObjectId"), _text(each, "meanValue")) for each in found
    ]


def _material_properties(flow: Element) -> dict[str, object]:
    names = {each.get("id"): _text(each, "Name") for each in flow.iterfind(".//{*}PropertyDetails")}
    return {
        names.get(each.get("property"), ""): _text(each, "Data")
        for each in flow.iterfind(".//{*}PropertyData")
    }


def _parsed(content: bytes) -> Element:
    if len(content) > MAX_EPD_BYTES:
        raise DeclarationError(f"holds a data set of more than {MAX_EPD_BYTES / 10**6:g} MB")
    parser = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True)
    root = etree.fromstring(content, parser)
    if root.getroottree().docinfo.internalDTD is not None:
        raise DeclarationError("declares a document type or XML entities, which no EPD needs")
    return root


def _text(element: Element, path: str) -> str:
    """Return the text at a path in any namespace, in English if there is a choice."""
    found = element.findall(f".//{{*}}{path}")
    return _english({"lang": _attribute(each, "lang"), "value": each.text or ""} for each in found)


def _attribute(element: Element | None, name: str) -> str:
    """Return an attribute in any namespace, since the format's versions differ in theirs."""
    pairs = () if element is None else element.items()
    return next((str(value) for key, value in pairs if str(key).rpartition("}")[2] == name), "")


def _extensions(entry: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    return [each for each in entry.get("other", {}).get("anies", ()) if isinstance(each, Mapping)]


def _english(texts: Iterable[Mapping[str, str]]) -> str:
    ranked = sorted(texts, key=lambda each: each.get("lang") != "en")
    return " ".join(ranked[0].get("value", "").split()) if ranked else ""
