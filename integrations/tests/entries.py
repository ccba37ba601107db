"""A GTK window of text fields, for Debian's own Python. Enter prints a field's text and clears it."""

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk  # noqa: E402


def entry(**kind):
    def send(field):
        print(field.get_text(), flush=True)
        field.set_text("")

    field = Gtk.Entry(width_chars=50, **kind)
    field.connect("activate", send)
    return field


def canvas():
    """A field that takes text, but neither reports nor deletes any."""

    def press(_, event):
        if context.filter_keypress(event):
            return True
        if event.string == "\r":
            print("".join(committed), flush=True)
            committed.clear()
        return False

    field, context, committed = Gtk.DrawingArea(can_focus=True, height_request=30), Gtk.IMMulticontext(), []
    context.connect("commit", lambda _, text: committed.append(text))
    field.connect("realize", lambda _: context.set_client_window(field.get_window()))
    field.connect("focus-in-event", lambda *_: context.focus_in())
    field.connect("focus-out-event", lambda *_: context.focus_out())
    field.connect("key-press-event", press)
    return field


box = Gtk.Box(orientation=Gtk.Orientation.VERTICAL)
box.add(entry())
box.add(entry(visibility=False, input_purpose=Gtk.InputPurpose.PASSWORD))
box.add(entry(visibility=False))
box.add(entry(input_purpose=Gtk.InputPurpose.PASSWORD))
box.add(entry(input_purpose=Gtk.InputPurpose.PIN))
box.add(canvas())
Gtk.Window(title="entries", child=box).show_all()
Gtk.main()
