"""Where the aid docks, how much the pointer magnifies, and whether simulated input may act on this computer."""

from collections.abc import Callable
from functools import partial

from app.aid.aid import Aid
from app.care.form import Form, TurnTo, button, label
from app.computer.computer import on_wayland, wayland_limits
from app.i18n import tr


def computer_form(aid: Aid, turn_to: TurnTo, back: Callable[[], None]) -> Form:
    computer = aid.beyond.computer
    settings, change = computer.settings.value, computer.settings.change

    def switch_simulation() -> None:
        computer.simulation_may_act = not computer.simulation_may_act
        turn_to(partial(computer_form, aid, turn_to, back))

    form = Form()
    form.heading(tr("The computer"))
    if on_wayland():
        form.add(label(wayland_limits(), "problem"))
    form.explain(tr("Selecting Computer docks the aid beside the other programs, once this panel is closed."))
    edges = {"bottom": tr("At the bottom"), "top": tr("At the top"), "right": tr("At the right")}
    form.menu(tr("Place"), edges | {"left": tr("At the left")}, settings.edge, lambda edge: change(edge=edge))
    form.slider(tr("Size"), range(30, 61, 5), settings.percent, "{}%".format, lambda size: change(percent=size))
    form.slider(
        tr("Magnifier"),
        range(1, 9),
        settings.magnification,
        lambda times: tr("Off") if times == 1 else f"×{times}",
        lambda times: change(magnification=times),
    )
    form.explain(tr("For head and eye pointing: a second, enlarged step before each click."))
    if aid.pretending or computer.simulation_may_act:
        allowed = computer.simulation_may_act
        words = tr("Keep simulated input out") if allowed else tr("Let simulated input act")
        form.add(button(words, switch_simulation))
        form.explain(tr("If allowed, it really types and clicks in other programs, until the aid is closed."))
    form.add(button(tr("Back"), back))
    return form
