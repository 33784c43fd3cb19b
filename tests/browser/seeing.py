"""Reading a player as a user sees it."""

from playwright.sync_api import expect


def at_step(player, step):
    expect(player).to_have_attribute("data-step", str(step))


def mark(player, key):
    """A mark of the main picture: "n3.excess" at the fourth node, "a5.pill" on the sixth arc."""
    return player.locator(f'.fv-viewport [data-key="{key}"]')


def press(player, *keys):
    player.focus()
    for key in keys:
        player.page.keyboard.press(key)


def click(player, name):
    player.get_by_role("button", name=name, exact=True).click()


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=6)
    page.mouse.up()


def scrub_to(player, share):
    track = player.locator(".fv-track")
    track.scroll_into_view_if_needed()
    box = track.bounding_box()
    y = box["y"] + 10
    drag(player.page, (box["x"] + 1, y), (box["x"] + share * box["width"], y))


def pixels(text):
    """The size of a text on the screen."""
    return text.evaluate(
        "e => parseFloat(getComputedStyle(e).fontSize) * (e.getScreenCTM?.().a ?? 1)"
    )
