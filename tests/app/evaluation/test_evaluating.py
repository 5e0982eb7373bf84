from random import Random

import pytest

from app.evaluation.evaluating import ABANDONED_SECONDS, Plan
from app.evaluation.metrics import measure
from app.evaluation.results import read_evaluations
from app.evaluation.screening import FIXATION, VOWELS
from app.evaluation.tasks import IDLE_SECONDS
from app.messaging.settings import ModemPort
from app.pages.model import ALARM, Action
from tests.support.modem import ScriptedModem
from tests.support.people import EACH_INPUT, PEOPLE, by_pointing, quick_settings
from tests.support.post_office import ANNA
from tests.support.rig import STEP, Rig
from tests.support.scripted_hub import FLAT, ScriptedHub, set_up

CUE = "Select: "


def begin(rig, **plan):
    rig.aid.evaluating.start(Plan(**plan))
    rig.wait(STEP)
    choose(rig, "Start")


def choose(rig, *labels):
    """Also from another sheet, or from behind the controls' cell."""
    for label in labels:
        for _ in range(12):
            if label.casefold() not in map(str.casefold, rig.labels):
                rig.click("More" if "More" in rig.labels else "Back, undo, alarm")
        rig.click(label)


def follow_cues(rig, select=None):
    while rig.aid.rehearsing:
        cell = rig.labels.index(rig.title.removeprefix(CUE))
        select(rig, cell) if select else rig.aid.click(cell)
        rig.wait(STEP)


def stored(rig):
    (evaluation,) = read_evaluations(rig.profile.folder).readable
    return evaluation


def counts(task):
    return task.completed, task.correct, task.errors, task.abstentions


def watch_stream(rig):
    """The right answers, from what was shown."""
    seen = []
    while (letter := rig.aid.evaluating.letter) is not None:
        seen.append(letter)
        rig.wait(STEP)
    green = next(letter.character for letter in seen if letter.green)
    return green in VOWELS, any(letter.character == "X" for letter in seen)


@pytest.fixture(params=EACH_INPUT)
def person(request, tmp_path, no_chance_errors):
    way = request.param
    folder = request.getfixturevalue("calibrated_folder") if way == "simulated" else tmp_path
    rig = Rig(folder, flashing_allowed=True, **quick_settings(way))
    if way == "simulated":
        rig.aid.use_headset("simulated")
        rig.wait_until(lambda: rig.aid.switchboard.lent)
    return rig, PEOPLE[way][1]


def test_every_input_does_a_task_answers_and_reaches_the_alarm(person):
    rig, select = person

    def pick(*labels):
        for label in labels:
            select(rig, rig.index(label))
            rig.wait(STEP)

    rig.aid.evaluating.start(Plan(copy=True, scales=True))
    rig.wait(STEP)
    pick("Start")
    follow_cues(rig, select)
    pick("Start", "Stop the task", "Skip this part", "Start", "3", "Change last answer", "9", "Done")
    found = stored(rig)
    assert counts(found.tasks[0])[:3] == (True, 5, 0)
    assert (found.input, found.satisfaction) == (rig.aid.in_charge, 9)
    assert found.simulated == (found.tasks[0].sequences > 1) == (found.input == "simulated")
    assert measure(found.tasks).bits_per_minute > 0

    rig.aid.evaluating.start(Plan(screening=True))
    rig.wait(STEP)
    pick("Start")
    watch_stream(rig)
    pick("Yes", "Alarm")
    assert rig.aid.alarm.ringing
    assert not rig.aid.evaluating.flashes


@pytest.mark.parametrize("grid", [None, (2, 2), (2, 3), (3, 3), (4, 4), (6, 6)])
def test_cues_lead_to_the_goal_on_any_grid_after_any_errors(tmp_path, grid):
    rig, chance = Rig(tmp_path, grids={"mouse": grid} if grid else {}), Random(str(grid))
    begin(rig, copy=True)
    for number in range(2):
        made = [0, 0]
        while rig.aid.rehearsing:
            cued = rig.cells[rig.labels.index(rig.title.removeprefix(CUE))].action
            slips = [cell.action for cell in rig.cells if cell.action not in (None, ALARM, cued)]
            slips = [action for action in slips if action.name != "evaluation"]
            slip = bool(slips) and made[1] < 12 and chance.random() < 0.4
            rig.aid.click([cell.action for cell in rig.cells].index(chance.choice(slips) if slip else cued))
            made[slip] += 1
            rig.wait(STEP)
            assert made[0] < 150
        assert counts(stored(rig).tasks[number]) == (True, *made, 0)
        if number == 0:
            choose(rig, "Start")
    assert rig.speaker.said[-1].lower() == "rainy"


def test_self_managed_tasks_take_any_order_and_any_correction(rig):
    begin(rig, self_managed=True)
    assert CUE not in rig.aid.screen.page.caption
    rig.click("My rooms", "Bedroom", "Light", "TV", "Undo", "Bed down", "Back", "Back", "Start")
    rig.click("Keyboard", "s", "x", "Delete letter", "u", "n", "q", "Undo", "Speak", "n", "y", "Speak")
    assert [counts(task) for task in stored(rig).tasks] == [(True, 7, 1, 0), (True, 9, 3, 0)]
    assert rig.title == "Home"


def test_the_persons_message_undo_and_learning_are_untouched(rig):
    rig.click("Keyboard", "h", "i")
    before = rig.profile.draft.value, rig.profile.records.uses(), rig.aid.settings
    begin(rig, copy=True)
    rig.click("Private", "Rest")
    follow_cues(rig)
    rig.click("Start", "Keyboard", "z", "Undo")
    assert rig.cells[rig.index("Undo")].action is None
    rig.click("r", "a")
    assert Rig(rig.profile.folder).text == "Hi"
    follow_cues(rig)
    assert (rig.profile.draft.value, rig.profile.records.uses(), rig.aid.settings) == before
    assert rig.profile.records.messages("en", 0)[0] == []
    assert "rainy" not in next((rig.profile.folder / "evaluations").iterdir()).read_text().lower()
    rig.click("Undo")
    assert rig.text == "H"


def test_the_alarm_is_real_and_gives_the_message_back(rig):
    rig.click("Keyboard", "h")
    begin(rig, copy=True)
    rig.click("My rooms", "Alarm")
    assert (rig.title, rig.text, rig.aid.rehearsing) == ("Alarm", "H", False)
    assert not rig.aid.calls.call.bell_only
    assert counts(stored(rig).tasks[0]) == (False, 1, 0, 0)
    rig.click("Back", "Evaluation", "Start")
    follow_cues(rig)
    assert counts(stored(rig).tasks[1]) == (True, 5, 0, 0)


def test_no_control_counts_the_persons_selections_and_performs_none(tmp_path):
    rig = Rig(tmp_path, **quick_settings("dwell"))
    begin(rig, no_control_minutes=(0.5,))
    rig.click("Keyboard")
    for label in ("Private", "Night"):
        by_pointing(rig, rig.index(label))
    assert (rig.title, rig.aid.settings.private) == ("Home", False)
    rig.wait_until(lambda: rig.aid.evaluating.part is None)
    assert measure(stored(rig).tasks).false_per_minute == pytest.approx(4, rel=0.01)


def test_a_scan_that_runs_out_abstains_and_an_abandoned_evaluation_ends(tmp_path):
    rig = Rig(tmp_path, **quick_settings("one-switch"))
    rig.click("Keyboard", "h")
    begin(rig, copy=True)
    rig.wait_until(lambda: rig.aid.switchboard.asleep)
    rig.skip(IDLE_SECONDS)
    assert (rig.text, counts(stored(rig).tasks[0])) == ("H", (False, 0, 0, 1))
    rig.skip(ABANDONED_SECONDS + 1)
    assert (rig.aid.evaluating.part, rig.title) == (None, "Home")


def test_p300_abstains_every_ten_sequences_and_stays_out_of_standby(calibrated_folder, no_chance_errors):
    rig = Rig(calibrated_folder, flashing_allowed=True, standby_seconds=30)
    rig.aid.use_headset("simulated")
    rig.wait_until(lambda: rig.aid.switchboard.lent)
    begin(rig, copy=True)
    rig.wait(42)
    assert rig.title == CUE + "My rooms"
    rig.aid.stop_flashing()
    rig.wait(STEP)
    assert counts(stored(rig).tasks[0]) == (False, 0, 0, 2)
    rig.click("Start")
    follow_cues(rig)
    found = read_evaluations(rig.profile.folder).readable
    assert [(one.input, one.simulated) for one in found] == [("simulated", True), ("mouse", False)]


@pytest.mark.parametrize("grids", [{}, {"mouse": (2, 2)}])
def test_scales_survive_a_pause_and_count_only_when_confirmed(tmp_path, grids):
    rig = Rig(tmp_path, grids=grids)
    begin(rig, scales=True)
    choose(rig, "7", "Pause", "Skip this part", "Start", "4", "2", "4", "5", "Pause", "Start", "Change last answer")
    choose(rig, *"1425243", "Done", "Start", "70", "100", "40", "20", "30", "30")
    heaviest_first = ["Mental demand", "Effort", "Time pressure", "Performance", "Frustration", "Physical demand"]
    for _ in range(15):
        choose(rig, min((cell.label for cell in rig.aid.screen.page.cells), key=heaviest_first.index))
    assert stored(rig).tlx is None
    choose(rig, "Done")
    assert (stored(rig).satisfaction, stored(rig).sus, stored(rig).tlx) == (None, 77.5, 44)


def test_the_screening_waits_for_consent(rig):
    rig.aid.evaluating.start(Plan(screening=True))
    rig.wait(STEP)
    rig.click("Do not flash")
    assert rig.aid.evaluating.part is None
    rig.aid.evaluating.start(Plan(screening=True))
    rig.wait(STEP)
    rig.click("Flashing is safe for me", "Start")
    assert rig.aid.evaluating.letter.character == FIXATION
    rig.aid.change_settings(flashing_allowed=False)
    rig.wait(STEP)
    assert (rig.aid.evaluating.letter, rig.title) == (None, "Flashing light")


def test_the_screening_scores_t2_only_after_t1_and_leaves_out_late_streams(tmp_path):
    rig = Rig(tmp_path, flashing_allowed=True)
    begin(rig, screening=True)
    rig.click("Pause", "Skip this part", "Start")
    for lies in [(False, False), (False, False), (False, True), (True, False)]:
        rig.click(*("Yes" if right != lie else "No" for right, lie in zip(watch_stream(rig), lies, strict=True)))
    rig.wait(1.2)
    rig.skip(0.3)
    watch_stream(rig)
    rig.click("No", "No", "Pause", "End the evaluation")
    found = stored(rig).screening
    assert (found.completed, found.trials, found.mistimed) == (False, 4, 1)
    assert (found.t1_percent, found.t2_percent) == (75, pytest.approx(200 / 3))


def test_a_result_that_cannot_be_saved_is_reported(rig):
    rig.profile.folder.mkdir(exist_ok=True)
    (rig.profile.folder / "evaluations").write_text("in the way")
    begin(rig, scales=True)
    rig.click("5", "Done")
    rig.wait(STEP)
    assert "could not be saved" in rig.notice


def test_a_task_moves_no_real_device_and_sends_nothing(tmp_path):
    hubs, modem = [], ScriptedModem(tmp_path / "modem")
    rig = Rig(tmp_path / "profile", build_hub=lambda _, __, clock: hubs.append(ScriptedHub(clock, FLAT)) or hubs[0])
    try:
        set_up(rig.aid.home)
        rig.aid.post.settings.change(contacts=[ANNA])
        rig.aid.post.use_sms(ModemPort(port=str(modem.port)))
        begin(rig, copy=True)
        follow_cues(rig)
        rig.click("Start", "Keyboard", "r", "Send")
        assert rig.notice == "That is not used in this task."
        rig.aid.perform(Action("mail_send", f"sms {ANNA.phone}"))
        follow_cues(rig)
        assert (hubs[0].sent, rig.aid.post.outbox.shelf.newest_first()) == ([], [])
        rig.click("My rooms", "Bedroom", "Lamp")
        assert hubs[0].sent == [("lamp", 0)]
    finally:
        rig.aid.outside.close()
        modem.unplug()


def test_the_last_spoken_word_does_not_hide_that_the_evaluation_is_over(tmp_path):
    rig = Rig(tmp_path)
    begin(rig, copy=True)
    follow_cues(rig)
    choose(rig, "Start")
    follow_cues(rig)
    rig.wait(0.5)
    assert (rig.speaker.said, rig.notice) == (["Rainy"], "The evaluation is over.")
