"""The pages of `flowviz site`, opened from the disk with the network blocked."""

import re

import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe
from click.testing import CliRunner
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image
from playwright.sync_api import expect

import flowviz as fv
from browser.seeing import click
from flowviz.cli import main
from flowviz.cli.lab import course

PROSE = r"""# Cuts & <flows>, from $s$
$\newcommand{\R}{\mathbb R}$ A flow is in $\R^m$, and it costs \\$5.

$$\begin{aligned} |f| &= f(S, T) \\ &\le c(S, T) \end{aligned}$$

![The board](figures/board%201.png) ![A map](https://example.invalid/map.png)
See [the data](roads.csv), [the next week](later/week%2010.ipynb#Answers)
and [this](../private.txt).

<details><summary>Answer</summary>

It is $n^2$.

</details>
"""


def made(out, *arguments):
    result = CliRunner().invoke(main, ["site", *map(str, arguments), "-o", str(out)])
    assert result.exit_code == 0, result.output
    return result.output


@pytest.fixture
def visit(page, tmp_path):
    """`visit(path)` opens a page and waits for its formulas. A request that fails or leaves the
    site's folder fails the test."""
    wrong = []
    site = (tmp_path / "site").as_uri()
    page.route(re.compile("^http"), lambda route: route.abort())
    page.on("requestfailed", lambda request: wrong.append(request.url))
    page.on("request", lambda r: r.url.startswith((site, "blob:", "data:")) or wrong.append(r.url))

    def open_page(path):
        page.goto(path.as_uri())
        page.evaluate("new Promise(done => MathJax.Hub.Queue(done))")
        expect(page.locator(".fv-output[data-saved] > img")).to_have_count(0)

    yield open_page
    assert not wrong


def serious_faults(page):
    found = Axe().run(page).response["violations"]
    serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    return [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in serious]


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.slow
def test_a_lecturers_folder_becomes_a_site(page, visit, tmp_path):
    folder = tmp_path / "Flows 101"
    for name in "figures", "later", ".ipynb_checkpoints":
        (folder / name).mkdir(parents=True)
    Image.new("RGB", (900, 40), "teal").save(folder / "figures" / "board 1.png")
    (folder / "roads.csv").write_text("from,to,capacity\ns,<b>$x$</b>,3\n<b>$x$</b>,t,2\n")
    (folder / "marks.csv").write_text("not for the web")
    (tmp_path / "private.txt").write_text("nor is this")
    cells = [
        new_markdown_cell(PROSE),
        new_code_cell("import flowviz as fv\nnet = fv.load('roads.csv')\nprint('<i>', '$1 $2')"),
        new_code_cell("fv.show(net, 'fifo')"),
        new_code_cell("fv.quiz(fv.example('pipeline'), 'generic', ask=['label', 'cut'])"),
        new_code_cell("fv.edit(net)"),
        new_code_cell("'the exam'", metadata={"tags": ["remove-cell"]}),
        new_code_cell("1 / 0", metadata={"tags": ["raises-exception"]}),
    ]
    kernel = {"kernelspec": {"name": "my-conda", "display_name": "Mine"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), folder / "week 2.ipynb")
    for name in "later/week 10", "later/week 9", ".ipynb_checkpoints/week 2":
        nbformat.write(new_notebook(cells=[new_markdown_cell("$x$")]), folder / f"{name}.ipynb")
    site = tmp_path / "site"
    said = made(site, folder)
    assert "map.png is on another host" in said and "../private.txt is not a file" in said
    assert {path.name for path in site.iterdir()} == {
        *("index.html", "week 2.html", "later", "figures", "roads.csv", "mathjax")
    }

    page.set_viewport_size({"width": 390, "height": 800})
    visit(site / "index.html")
    expect(page.locator("h1")).to_have_text("Flows 101")
    expect(page.locator("li a")).to_contain_text(["week 9", "week 10", "Cuts & "])
    visit(site / "week 2.html")
    expect(page.locator(".MathJax_Display .mtable")).to_be_visible()
    expect(page.locator(".noError, .merror, .output pre i, .output .MathJax")).to_have_count(0)
    expect(page.locator("main")).to_contain_text("it costs $5.")
    expect(page.locator("main")).not_to_contain_text("the exam")
    expect(page.get_by_text("ZeroDivisionError: division by zero")).to_be_visible()
    expect(page.get_by_text("This editor needs Python")).to_be_visible()
    assert page.get_by_alt_text("The board").evaluate("image => image.naturalWidth") == 900

    quiz = fv.quiz(fv.example("pipeline"), "generic", ask=["label", "cut"])
    questions, answers = page.locator(".fv-quiz .fv-sentence"), page.locator(".fv-quiz details")
    expect(questions).to_contain_text(["Question 1 of 2", "Question 2 of 2"])
    expect(questions.first).to_contain_text(quiz.question.prompt)
    expect(answers.first.locator("b")).to_be_hidden()
    answers.first.locator("summary").click()
    expect(answers.first.locator("b")).to_be_visible()
    assert quiz.answer(answers.first.locator("b").inner_text())
    assert fits_the_screen(page) and not serious_faults(page)

    page.get_by_role("link", name="the next week").click()
    expect(page.locator("h1")).to_have_text("week 10")
    expect(page.locator("main .MathJax")).to_be_visible()


@pytest.mark.slow
@pytest.mark.first
def test_every_player_of_the_course_steps(page, visit, tmp_path):
    site = tmp_path / "site"
    said = made(site)
    assert "left out" not in said and "another host" not in said
    visit(site / "index.html")
    names = [link.get_attribute("href") for link in page.locator(".contents a").all()]
    assert names == [f"{path.stem}.html" for path in sorted(course().glob("*.ipynb"))]
    assert not serious_faults(page)
    for number, name in enumerate(names):
        page.set_viewport_size({"width": (1366, 390)[number % 2], "height": 800})
        page.emulate_media(color_scheme=("light", "light", "dark")[number % 3])
        visit(site / name)
        expect(page.locator(".noError, .merror")).to_have_count(0)
        for output in page.locator(".output > .fv-output[data-saved]").all():
            player = output.locator(".flowviz").last
            before = player.get_attribute("data-step")
            if output.get_by_role("button", name="Forward").is_visible():
                click(output, "Forward" if before == "0" else "Back")
            else:
                player.locator(".fv-title").click()
                page.keyboard.press("ArrowRight" if before == "0" else "ArrowLeft")
            expect(player).not_to_have_attribute("data-step", before)
        for answer in page.locator("summary").all():
            answer.click()
        assert fits_the_screen(page), name
        assert not serious_faults(page), name
