"""A GTK window at 100, 100: a list of four rows to reorder, a slider, an entry and a menu."""

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import GLib, Gtk

window = Gtk.Window(title="Witness", decorated=False)
places = Gtk.Fixed()
window.add(places)


def put(widget: Gtk.Widget, y: int, height: int) -> None:
    widget.set_size_request(400, height)
    places.put(widget, 0, y)


rows = Gtk.ListStore(str)
for name in "abcd":
    rows.append([name])
rows.connect("row-deleted", lambda *_: print("order", "".join(row[0] for row in rows)))
view = Gtk.TreeView(model=rows, reorderable=True, headers_visible=False)
view.append_column(Gtk.TreeViewColumn("", Gtk.CellRendererText(height=40), text=0))
put(view, 0, 200)

slider = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, 0, 4, 1)
slider.set_draw_value(False)
slider.set_round_digits(0)
slider.connect("value-changed", lambda _: print("slider", round(slider.get_value())))
put(slider, 200, 40)

entry = Gtk.Entry()
entry.connect("activate", lambda _: print("entered", entry.get_text()))
put(entry, 240, 40)

choice = Gtk.ComboBoxText()
for name in ["one", "two", "three", "four"]:
    choice.append_text(name)
choice.set_active(0)
choice.connect("changed", lambda _: print("chose", choice.get_active_text()))
put(choice, 280, 40)


def announce_once_placed() -> bool:
    """GTK can miss where its window was first put, and then drops beside it. So it is moved again."""
    if window.get_window().get_position() == (100, 100) and window.is_active():
        print("ready")
        return False
    window.move(100, 100)
    return True


window.move(90, 90)
GLib.timeout_add(100, announce_once_placed)
window.show_all()
Gtk.main()
