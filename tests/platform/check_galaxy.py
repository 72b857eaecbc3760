"""Every tool test and the workflows on a real Galaxy. Too slow for CTest:

python3 -m pytest tests/platform/check_galaxy.py
"""

import json
import subprocess
from pathlib import Path

import pytest
from examples import AWKWARD_NAMES, TEST_DATA, WORKFLOW_EXAMPLES, as_list, check_output, samples_in, venv
from galaxy_server import GALAXY_TOOLS, running_galaxy
from processes import wait_until
from support import TOOLS


@pytest.fixture(scope="module")
def galaxy(tmp_path_factory):
    with running_galaxy(tmp_path_factory.mktemp("galaxy")) as server:
        yield server


@pytest.mark.parametrize("tool", TOOLS)
def test_tool(galaxy, tool):
    options = ["--galaxy-url", galaxy.url, "--key", galaxy.key, "--admin-key", galaxy.key]
    options += ["--tool-id", f"mixtura_{tool.lower()}", "--test-data", TEST_DATA, "--output-json", "result.json"]
    result = subprocess.run(
        [venv("galaxy") / "galaxy-tool-test", *options], capture_output=True, text=True, check=False
    )
    assert result.returncode == 0, result.stdout + result.stderr
    assert [test["data"]["status"] for test in json.loads(Path("result.json").read_text())["tests"]] == ["success"]


def invoke(galaxy, name, inputs, history):
    """Runs a workflow to its end and returns its datasets, as a list for each output."""
    text = (GALAXY_TOOLS / "workflows" / f"{name}.gxwf.yml").read_text()
    workflow = galaxy.api("workflows", {"workflow": {"yaml_content": text}})
    # The steps name only what differs from the tools' defaults; the "corrections" fill in the rest.
    request = {"history_id": history, "inputs": inputs, "inputs_by": "name", "allow_tool_state_corrections": True}
    started = galaxy.api(f"workflows/{workflow['id']}/invocations", request)

    def scheduled():
        invocation = galaxy.api(f"invocations/{started['id']}")
        assert invocation["state"] != "failed", invocation["messages"]
        return invocation["state"] in ("scheduled", "completed") and invocation

    invocation = wait_until(scheduled, "the workflow")
    galaxy.wait_for_jobs(history)
    outputs = {label: [dataset] for label, dataset in invocation["outputs"].items()}
    return outputs | {label: galaxy.elements(each) for label, each in invocation["output_collections"].items()}


@pytest.mark.parametrize("name", WORKFLOW_EXAMPLES)
def test_workflow(galaxy, name):
    example = WORKFLOW_EXAMPLES[name]
    history = galaxy.new_history()
    inputs = {key: "\n".join(as_list(value)) for key, value in example["parameters"].items()}
    for key, files in example["files"].items():
        inputs[key] = galaxy.upload(history, {Path(file).stem: TEST_DATA / file for file in as_list(files)})
        if isinstance(files, str):
            inputs[key] = {"src": "hda", "id": galaxy.elements(inputs[key])[0]["id"]}
    outputs = invoke(galaxy, name, inputs, history)
    for label, expected in example["outputs"].items():
        assert outputs[label]
        for dataset in outputs[label]:
            check_output(galaxy.content(dataset), expected)


def run_tool(galaxy, tool, history, inputs):
    started = galaxy.api("tools", {"tool_id": f"mixtura_{tool.lower()}", "history_id": history, "inputs": inputs})
    galaxy.wait_for_jobs(history)
    return started


def samples_of(galaxy, dataset):
    Path("table.tsv").write_bytes(galaxy.content(dataset))
    return samples_in("table.tsv")


def test_users_text_stays_text(galaxy):
    history = galaxy.new_history()
    lists = galaxy.upload(history, dict.fromkeys([*AWKWARD_NAMES, "../a/b"], TEST_DATA / "river.csv"))
    by_identifier = run_tool(galaxy, "PeakListImporter", history, {"in": lists})
    assert samples_of(galaxy, by_identifier["outputs"][0]) == {*AWKWARD_NAMES, ".._a_b"}

    names = [f"{name}!" for name in [*AWKWARD_NAMES, "../a/b"]]
    by_field = run_tool(galaxy, "PeakListImporter", history, {"in": lists, "sample_names": "\r\n".join(names)})
    assert samples_of(galaxy, by_field["outputs"][0]) == set(names)


def test_datatypes_follow_the_chosen_format_and_the_input(galaxy):
    def datatypes(datasets):
        return [galaxy.api(f"datasets/{dataset['id']}")["extension"] for dataset in datasets]

    history = galaxy.new_history()
    runs = galaxy.upload(history, {"run": TEST_DATA / "run.mzXML"})
    converted = run_tool(galaxy, "PeakListImporter", history, {"in": runs, "out_format": "mzML"})["outputs"]
    assert datatypes(converted) == ["mzml"]

    inputs = {"in": {"src": "hda", "id": converted[0]["id"]}, "optional_outputs": ["out_features"]}
    eics = run_tool(galaxy, "EICBuilder", history, inputs)["outputs"]
    assert datatypes(eics) == ["tabular", "featurexml"]
    filtered = run_tool(galaxy, "KendrickMassFilter", history, {"in": {"src": "hda", "id": eics[1]["id"]}})["outputs"]
    assert datatypes(filtered) == ["featurexml"]


def test_allow_list_lets_the_explorer_page_through(galaxy):
    history = galaxy.new_history()
    tables = galaxy.upload(history, {"assignments": TEST_DATA / "assignments.tsv"})
    page = run_tool(galaxy, "MixtureExplorer", history, {"in": tables})["outputs"][0]
    with galaxy.open(f"api/datasets/{page['id']}/display?preview=true") as shown:
        assert shown.headers.get_content_type() == "text/html"
        assert shown.read() == galaxy.content(page)
