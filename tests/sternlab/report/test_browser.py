"""The page in headless Chromium. Every test also fails on a console error or a request."""

import os
import shutil
from contextlib import contextmanager

import pytest

from sternlab import write_report
from tests.sternlab.report.pages import MARKUP
from tests.support import HERE, ROOT

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("no chromium is on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@contextmanager
def opened(browser, path, width=1100, fragment="", **options):
    page = browser.new_page(viewport={"width": width, "height": 800}, **options)
    trouble, url = [], path.as_uri()
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda r: r.url.partition("#")[0] == url or trouble.append(r.url))
    try:
        page.goto(url + fragment)
        yield page
    finally:
        page.close()
    assert not trouble


def shown(page, figure):
    return page.eval_on_selector_all(f"{figure} .panel:visible", "all => all.map(p => p.id)")


@pytest.mark.parametrize("width", [1100, 340])
def test_every_choice_shows_its_panel_alone_and_fits(browser, report, width):
    with opened(browser, report, width) as page:
        page.eval_on_selector_all("details", "all => all.forEach(d => d.open = true)")
        buttons = page.query_selector_all("[aria-controls]")
        assert len(buttons) >= 6 + 4 + 11 + 4 + 14
        for button in buttons:
            # A real click scrolls and waits for frames, so one width has to do for those.
            button.click(force=True) if width > 1000 else button.dispatch_event("click")
            panel, visible, overflow = button.evaluate(
                f"""b => [
                    b.getAttribute("aria-controls"),
                    [...b.closest("figure").querySelectorAll(".panel")]
                        .filter(p => p.checkVisibility()).map(p => p.id),
                    {OVERFLOW}]"""
            )
            assert (visible, overflow) == ([panel], 0)


def test_the_keyboard(browser, report):
    with opened(browser, report) as page:
        page.locator("nav a").last.focus()
        for key, step in [("Tab", 1), ("ArrowRight", 2), ("End", 6), ("ArrowDown", 1)]:
            page.keyboard.press(key)
            assert shown(page, ".stepper") == [f"round-{step}"]
        for key, step in [("ArrowLeft", 6), ("Home", 1), ("Tab", 1), ("Enter", 1), ("Tab", 1)]:
            page.keyboard.press(key)
            assert shown(page, ".stepper") == [f"round-{step}"]
        for step in (2, 3, 4, 5, 6, 6):
            page.keyboard.press("Space")
            assert shown(page, ".stepper") == [f"round-{step}"]
        page.keyboard.press("Shift+Tab")
        page.keyboard.press("Enter")
        assert shown(page, ".stepper") == ["round-5"]


def test_a_hop_shows_its_reason_its_change_and_its_gap(browser, report):
    with opened(browser, report, fragment="#cca-G8") as page:
        assert shown(page, "#cca .hops") == ["cca-G8"]
        page.click("#cca .by-hop td.caught a[href='#cca-G5']")
        panel = page.locator("#cca .hops .panel:visible")
        assert "rests on DLPN, ciphertext 1" in panel.inner_text()
        assert "mceliece.encrypt" in "".join(panel.locator("del:visible").all_inner_texts())
        assert panel.locator("ins:visible").first.inner_text() == "v ←$ {0,1}n"
        assert "tape.vector" not in panel.inner_text()
        panel.get_by_text("The Python", exact=True).click()
        assert "v = tape.vector" in "".join(panel.locator("ins:visible").all_inner_texts())
        assert panel.locator("td.loud").inner_text().startswith("1.00")
        page.click("#cca .by-hop th a >> nth=0")
        assert "dies at G4 → G5" in page.inner_text("#cca .adversaries .panel:visible")


def test_every_link_leads_somewhere_and_every_figure_says_how_to_repeat_it(browser, report):
    with opened(browser, report) as page:
        dead = "all => all.filter(a => !document.getElementById(a.hash.slice(1))).map(a => a.href)"
        assert page.eval_on_selector_all("a", dead) == []
        figures = page.locator("figure:not(.overview)").all_inner_texts()
        assert len(figures) == 10
        assert all("Seed 174567565619227 sternlab " in figure for figure in figures)
        assert f"{MARKUP} adversary" in page.inner_text("#guests")


def test_the_matrix_says_in_words_which_probe_caught_the_flaw(browser, report):
    with opened(browser, report) as page:
        texts = page.locator(".by-check tbody td .unseen").all_text_contents()
        assert sorted(texts) == ["caught"] + ["not caught"] * 5


def test_the_page_of_one_proof_fits_a_phone_and_its_table_leads_to_a_hop(browser, tmp_path):
    file = ROOT / "examples" / "proofs" / "ctr.py"
    own = {"proof": f"{file}:proof", "adversaries": [f"{file}:birthday"], "trials": 20}
    with opened(browser, write_report(tmp_path / "r.html", **own, **HERE).path, 340) as page:
        page.click(".by-step a >> text=OneTimePad")
        page.eval_on_selector_all("details", "all => all.forEach(d => d.open = true)")
        assert shown(page, ".hops") == ["proof-OneTimePad"] and page.evaluate(OVERFLOW) == 0


def test_without_scripts_all_panels_show(browser, report):
    with opened(browser, report, java_script_enabled=False) as page:
        assert page.locator(".panel:visible").count() == page.locator(".panel").count() > 0


def test_a_request_would_be_noticed(browser, tmp_path):
    path = tmp_path / "page.html"
    path.write_text("<img src=absent.png>")
    with pytest.raises(AssertionError, match=r"absent\.png"), opened(browser, path):
        pass
