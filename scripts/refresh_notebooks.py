"""Execute the course and store it as it is committed: with still pictures, and without widgets.

python scripts/refresh_notebooks.py [NOTEBOOK ...]

A notebook is named by its path, or by the start of its name in the course, such as 04.
"""

import base64
import io
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from matplotlib.font_manager import findfont
from nbclient import NotebookClient
from nbformat import NotebookNode
from PIL import Image, ImageDraw, ImageFont, ImageOps

from flowviz.picture.theme import palette

COURSE = Path(__file__).resolve().parent.parent / "notebooks"
WIDGET = "application/vnd.jupyter.widget-view+json"
COLOURS = 128
RUN_ME = "Still picture. Run the cells up to this one to use it."
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def executed(path: Path) -> NotebookNode:
    """Run a notebook in a copy of its folder, so that the files it writes are not kept."""
    notebook: NotebookNode = nbformat.read(path, as_version=4)
    with TemporaryDirectory() as scratch:
        folder = shutil.copytree(path.parent, Path(scratch, "course"))
        NotebookClient(notebook, timeout=300, coalesce_streams=True).execute(cwd=str(folder))
    return notebook


def clean(notebook: NotebookNode) -> None:
    """Drop widget state, timings, versions, progress bars and the saved players."""
    notebook.metadata = METADATA
    for cell in notebook.cells:
        cell.metadata = {"slideshow": cell.metadata.get("slideshow", {"slide_type": "-"})}
        if cell.cell_type == "code":
            cell.outputs = [
                output
                for output in cell.outputs
                if output.get("name") != "stderr" and output.get("data") != {"text/plain": ""}
            ]
            for output in cell.outputs:
                data = output.get("data", {})
                data.pop(WIDGET, None)
                if "image/png" in data:
                    data.pop("text/html", None)  # it holds the same picture again


def prepare_pictures(notebook: NotebookNode) -> None:
    """Put each picture into its stored form. A widget's still is known by its HTML."""
    for output in (output for cell in notebook.cells for output in cell.get("outputs", ())):
        if picture := output.get("data", {}).get("image/png"):
            is_still = "fv-output" in output.data.get("text/html", "")
            output.data["image/png"] = stored(picture, is_still)


def stored(picture: str, is_still: bool) -> str:
    """The PNG with a palette. The still of a widget also gets a band that says how to start it."""
    image = Image.open(io.BytesIO(base64.b64decode(picture))).convert("RGB")
    if is_still:
        colours, band = palette("light"), image.width // 24
        image = ImageOps.expand(image, (0, band, 0, 0), colours["ink"])
        font = ImageFont.truetype(findfont("DejaVu Sans:bold"), band * 0.45)
        centre = image.width / 2, band / 2
        ImageDraw.Draw(image).text(centre, RUN_ME, colours["paper"], font, anchor="mm")
    small = io.BytesIO()
    image.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1).save(small, "png", optimize=True)
    return base64.b64encode(small.getvalue()).decode()


def named(name: str) -> list[Path]:
    if Path(name).is_file():
        return [Path(name)]
    if paths := [path for path in sorted(COURSE.glob("*.ipynb")) if path.name.startswith(name)]:
        return paths
    sys.exit(f"{name} is not a file, and no notebook's name starts with it.")


def main(paths: list[Path]) -> None:
    for path in paths or sorted(COURSE.glob("*.ipynb")):
        notebook = executed(path)
        prepare_pictures(notebook)
        clean(notebook)
        nbformat.write(notebook, path)
        print(f"{path.name}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main([path for name in sys.argv[1:] for path in named(name)])
