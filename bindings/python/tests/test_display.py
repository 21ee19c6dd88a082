import ast
import doctest
import inspect
import re
from pathlib import Path

import conelift
import pytest
from conelift import Ideal
from support import ROOT, command, needs


def test_a_short_answer_is_shown_whole(cubic):
    secant = cubic.secant([1, 0, 0, 1], 2)
    assert (
        repr(secant)
        == "2-secant cone = (c, b): dimension 1, degree 1; 2-secant locus = (c, b, a*d): dimension 0, degree 2"
    )
    assert secant.cone._repr_latex_() == r"$\displaystyle \left(c,\; b\right) \subseteq \mathbb{Q}[a, b, c, d]$"
    assert cubic.hilbert_series()._latex_() == r"\frac{1+2 t}{(1-t)^{2}}"
    assert repr(conelift.Projection(cubic.ring, "1/2,0,0,1")) == "Projection(y0 = a-1/2*d, b = b, c = c)"
    assert repr(Ideal("x^2-x", "x").saturation_by("x")) == "saturation of index 1 = (x-1)"


def test_a_betti_table_has_the_commands_layout(cubic):
    table = cubic.betti_table()
    assert f"{table}\n" in command("betti", "-", stdin=cubic.to_text()).stdout and repr(table) == str(table)
    assert table._latex_().endswith(r"0: & 1 & \cdot & \cdot \\ 1: & \cdot & 3 & 2 \end{array}")
    tall = Ideal("x^100", "x,y").betti_table()
    assert (str(tall).count("\n"), repr(tall).count("\n"), tall._latex_().count(r"\\")) == (101, 18, 18)


def test_a_component_says_what_it_is():
    line, point, pair = Ideal("z*(2*x-1)*(x^2-3), z*(y-x), z*(z-1), x*(z-1)", "x,y,z").components()
    assert repr(line) == "affine component = (z, x): dimension 1, degree 1"
    assert repr(point) == "affine component = (z-1, 2*y-1, 2*x-1): the point (1/2, 1/2, 1)"
    assert r"\text{2 conjugate points}" in pair._repr_latex_()
    assert repr(pair.conjugate_points()) == "(t, t, 1), where t^2-3 = 0"
    golden = Ideal("x^2-x*y-y^2", "x,y").components()[0].conjugate_points()
    assert golden._latex_() == r"(t+1 : 2),\quad\text{where } t^{2}-5 = 0"


def test_names_are_set_as_mathematics():
    ring = conelift.Ring("x0, x_1_2, y(3), alpha, β2, t', rho_max, foo", 7)
    assert ring._latex_() == r"\mathbb{F}_{7}[x_{0}, x_{1,2}, y_{3}, \alpha, \beta_{2}, {t'}, \rho_{max}, \mathit{foo}]"


def test_an_unproved_answer_says_so(cubic):
    chain = cubic.with_options(verify=False).partial_elimination_ideals([1, 0, 0, 1])
    for value in (chain, chain.ideals[0]):
        assert "not proved" in repr(value) and "not proved" in value._repr_latex_()


def test_a_long_answer_is_summarised():
    curve = conelift.make.ci(3, 3, 4)
    chain = curve.partial_elimination_ideals(curve.random_centres())
    assert len(str(chain.ideals[1])) > 50_000
    for text in (repr(chain), chain._repr_latex_()):
        assert len(text) < 4000 and "[91 terms]" in text and "dimension 0, degree 36" in text
    assert repr(conelift.make.scroll(20)).endswith("... and 184 more) of Q[x0, x1, ..., x20]")


def test_the_example_notebook_runs():
    nbclient, nbformat = needs("nbclient"), needs("nbformat")
    notebook = nbformat.read(ROOT / "bindings/python/examples/secants.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("conelift.make.cyclic(10).with_options(time_limit=0.8).degree"))
    notebook.cells[-1].metadata.tags = ["raises-exception"]
    updates = []

    class Client(nbclient.NotebookClient):
        def process_message(self, message, *arguments):
            updates.append(message["content"].get("data", {}).get("text/plain", ""))
            return super().process_message(message, *arguments)

    Client(notebook, timeout=120).execute()
    formulas = [
        output.get("data", {}).get("text/latex", "") for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    assert any(r"K_{1} &= \left(c,\; b\right)" in formula for formula in formulas)
    assert any("t^{2}-5 = 0" in formula for formula in formulas)
    assert any("learn, degree" in update for update in updates)
    line, error = notebook.cells[-1].outputs
    assert (line.data["text/plain"], error.ename) == ("", "TimeLimitError")


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_shows_the_real_output(page):
    needs("sympy")
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert outcome.attempted and not outcome.failed


def test_the_docstrings_show_the_real_output():
    for module in (conelift, conelift.ideal):
        outcome = doctest.testmod(module)
        assert outcome.attempted and not outcome.failed


def test_all_that_is_public_has_a_docstring():
    classes = [getattr(conelift, name) for name in conelift.__all__]
    members = [member for kind in classes for name, member in inspect.getmembers(kind) if not name.startswith("_")]
    ours = [member for member in members if getattr(member, "__module__", "").startswith("conelift")]
    assert len(ours) > 60
    assert [value for value in classes + ours if not inspect.getdoc(value)] == []


def test_the_stubs_have_the_signatures_of_the_compiled_module():
    def compare(statements, owner):
        declared = {node.name: node for node in statements if isinstance(node, ast.FunctionDef | ast.ClassDef)}
        assert declared.keys() - {"__new__"} == {name for name in dir(owner) if name[0] != "_"} - {"VERSION"}
        for name, node in declared.items():
            value = owner if name == "__new__" else getattr(owner, name)
            if isinstance(node, ast.ClassDef):
                compare(node.body, value)
            elif callable(value):
                names = [argument.arg for argument in node.args.args if argument.arg != "cls"]
                assert names == list(inspect.signature(value).parameters), name

    compare(ast.parse(Path(conelift.__file__).with_name("_native.pyi").read_text()).body, conelift._native)
