"""The picture that takes a widget's place in a saved notebook.

A widget is only a link to the kernel. Once that has gone, JupyterLab shows an error where the
widget was, even if it was saved with a picture. So the picture is an output of its own, and two
rules of style decide which is seen: a living widget hides its still, and a still hides a dead one.
"""

import base64
from typing import Any

_NOTE = "Run this cell to get the controls."
_LIVING = ".lga-living:not(.jupyter-widgets-disconnected)"
_DEAD = f".jp-OutputArea-child:has(+ * > * > .lga-still):not(:has({_LIVING}))"
_STYLE = f"<style>{_DEAD} {{display: none}} {_DEAD} + * .lga-still {{display: block}}</style>"


def show_with_still(box: Any, picture: bytes, words: str = "") -> None:
    """Display a box of widgets, and a PNG picture to be seen whenever the box cannot be."""
    import ipywidgets as widgets  # type: ignore[import-untyped]
    from IPython import display

    name = f"lga-{box.model_id}"
    rule = widgets.HTML(f"<style>.{name} {{display: none}}</style>", layout={"display": "none"})
    view = widgets.VBox([box, rule]).add_class("lga-living")._repr_mimebundle_()
    still = {"text/plain": _NOTE}
    if picture:
        still["image/png"] = base64.b64encode(picture).decode()
        words = f'<img src="data:image/png;base64,{still["image/png"]}" alt="">{words}'
    still["text/html"] = (
        f'{_STYLE}<div class="lga-still {name}"><p><em>{_NOTE}</em></p>{words}</div>'
    )
    publish: Any = display.display  # it has no type annotations
    publish(view | {"text/plain": ""}, still, raw=True)
