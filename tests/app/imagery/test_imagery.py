import random
from dataclasses import replace
from types import SimpleNamespace

import pytest

from app.brain import wizard as frame
from app.brain.stage import Opening
from app.imagery import wizard, wizard_pages
from app.imagery.figures import Confusion
from app.imagery.game import ROUNDS
from app.imagery.outcome import Outcome
from app.imagery.probe import Probe
from app.imagery.runs import shuffled
from app.imagery.session import standby_caution
from app.narrowing.advice import Recommendation
from app.pages.book import BACK, MENU
from app.pages.model import ALARM, OPEN_MENU
from bci.acquisition.simulated import LARGE_CAP, SMALL_CAP
from bci.commands import Skill
from bci.motor.assessment import assess
from bci.motor.maps import r_squared_maps
from bci.motor.simulated import MOTOR_CAP, Imagining
from bci.recordings import write_recording
from input_devices.sources.headset import Headset
from input_devices.sources.simulated_eeg import SimulatedEeg
from tests.support.motor import cued_run, hurry, start_calibrated
from tests.support.people import PEOPLE, by_one_switch, quick_settings
from tests.support.rig import Inline, Rig


def words(rig):
    return rig.aid.screen.page.text


@pytest.fixture
def resume(tmp_path, monkeypatch):
    """Takes up a paused calibration of this run, on what the aid takes for a real headset."""
    monkeypatch.setattr(wizard, "LEAST_RUNS", 1)
    monkeypatch.setattr(frame, "BASELINE_SECONDS", 12)

    def connect(settings):
        source = SimulatedEeg(lambda: None, 1000.0, 7, MOTOR_CAP, [Imagining(MOTOR_CAP, 7)])
        source.simulated = False
        return source

    def resume(run):
        rig = Rig(tmp_path, connect=connect, headset={"kind": "lsl", "name": "amplifier"})
        folder = rig.profile.calibrations(False, "imagery") / "0001_2030-01-01.unfinished"
        write_recording(replace(run, simulated=False), folder / "person_calibration-1_eeg.edf")
        rig.aid.use_headset("imagery", Opening.WIZARD)
        for label in ("Resume", "Continue"):
            hurry(rig, lambda label=label: label in rig.labels)
            rig.click(label)
        hurry(rig, lambda: "Start afresh" in rig.labels)
        return rig

    return resume


def test_a_good_calibration_is_used_with_as_many_commands_as_were_recommended(resume):
    rig = resume(cued_run(each=8, does=(0, 1, 2, 0)))
    assert "told apart" in words(rig)
    assert "Best with 3 commands" in words(rig)
    rig.click("Use it")
    hurry(rig, lambda: rig.aid.switchboard.lent)
    assert (rig.aid.settings.main_input, rig.aid.settings.narrowing.commands) == ("imagery", 3)
    assert len(rig.aid.brain.prompt.names) == 3


def test_a_result_at_chance_says_so_and_cannot_be_used(resume):
    rig = resume(cued_run(depth=0))
    assert "at chance" in words(rig)
    assert isinstance(rig.aid.screen.page.figure, Confusion)
    assert "Use it" not in rig.labels
    assert "Try other inputs" in rig.labels
    rig.click("One more run")
    assert "Run 2 of" in words(rig)


@pytest.mark.parametrize(("events", "reason"), [(None, "at chance"), (2, "too few clean trials")])
def test_a_hopeless_calibration_is_set_aside(resume, monkeypatch, events, reason):
    monkeypatch.setattr(wizard, "MOST_RUNS", 1)
    rig = resume(replace(cued_run(depth=0), events=cued_run(depth=0).events[:events]))
    assert reason in words(rig)
    assert [path.suffix for path in rig.profile.calibrations(False, "imagery").iterdir()] == [".rejected"]
    assert not rig.aid.settings.use_headset


def play(rig):
    start_calibrated(rig)
    rig.aid.use_headset("simulated-imagery", Opening.PRACTICE)
    hurry(rig, lambda: "Start the game" in rig.labels)
    rig.click("Start the game")
    hurry(rig, lambda: rig.aid.screen.page.watched)


def test_the_game_shows_bars_and_ends_with_the_score(rig):
    play(rig)
    hurry(rig, lambda: max(rig.aid.brain.prompt.levels, default=0) > 0)
    hurry(rig, lambda: "Start the game" in rig.labels)
    assert words(rig).startswith(f"Practice: {ROUNDS} right and 0 wrong, of {ROUNDS}.")


def test_a_game_that_nobody_plays_soon_gives_the_pages_back(rig):
    play(rig)
    rig.aid.brain._running._person.depth = 0
    hurry(rig, lambda: rig.aid.switchboard.lent, seconds=40)
    assert "0 right" in words(rig)


def test_stray_commands_do_not_keep_a_game_going(rig):
    play(rig)
    game = rig.aid.brain._running._guest
    while not game.finished:
        game.commanding.taken = (game.target + 1) % 4, rig.clock.now
        rig.skip(0.25)
    assert (game.round, game.right) == (3, 0)


def test_standby_does_not_silence_a_weak_response():
    assert standby_caution(Skill(True, (), 3.0, 0.0)) > standby_caution(Skill(True, (), 7.0, 0.0)) == 1


@pytest.mark.parametrize("label", ["Alarm", "Back"])
def test_the_game_leaves_the_controls_to_the_persons_own_input(tmp_path, label):
    rig = Rig(tmp_path, input="one-switch", scan_seconds=0.2)
    play(rig)
    by_one_switch(rig, rig.index(label))
    rig.wait(0.1)
    assert rig.aid.switchboard.lent
    assert rig.bell.volume == 100 if label == "Alarm" else rig.aid._book.place.page == MENU


@pytest.fixture(scope="module")
def outcome():
    found = assess([cued_run()])
    return Outcome(found, r_squared_maps([cued_run()], found.model), Recommendation((0, 1), "fixed", 3.0))


@pytest.mark.parametrize("way", ["click", "dwell", "eye", "head", "one-switch", "clocks", "two-switches"])
def test_the_results_can_be_left_and_are_two_selections_from_the_alarm_on_the_smallest_grid(tmp_path, outcome, way):
    settings, person = quick_settings(way), PEOPLE[way][1]
    rig = Rig(tmp_path, saving=False, grids={settings["input"]: (2, 2)}, **settings)
    book = rig.aid._book
    for page in (wizard_pages.result(outcome, "", True), wizard_pages.maps(outcome.maps)):
        book.add_page("result", lambda _, page=page: page)
        for wanted in (ALARM, BACK):
            rig.aid.calls.end()
            book.open(MENU)
            book.open("result")
            rig.wait(0.05)
            for action in (OPEN_MENU, wanted):
                assert person(rig, [cell.action for cell in rig.cells].index(action)) == action
            assert book.place.page != "result"


def test_the_result_warns_that_slow_commands_are_no_way_to_call_for_help(outcome):
    slow = replace(outcome.assessment, skill=replace(outcome.assessment.skill, seconds=8))
    assert "for the alarm" in wizard_pages.result(replace(outcome, assessment=slow), "", True).text
    assert "for the alarm" not in wizard_pages.result(outcome, "", True).text


def test_cues_come_in_random_order_and_equal_numbers():
    targets = shuffled(random.Random(0), 3, each=4, rests=2, cue=1, pause=1).targets
    assert [targets.count(target) for target in (0, 1, 2, "idle")] == [4, 4, 4, 2]
    assert targets != shuffled(random.Random(1), 3, each=4, rests=2, cue=1, pause=1).targets


def test_the_screening_finds_a_speed_only_where_there_is_control(rig, tmp_path):
    probe = Probe(SimpleNamespace(chance=random.Random(0), worker=Inline(), settings=rig.aid.settings))
    assert probe.fits(LARGE_CAP)
    assert not probe.fits(SMALL_CAP)
    source = SimulatedEeg(lambda: None, 0.0, 0, MOTOR_CAP, probe.activities(MOTOR_CAP, 0))
    run, now = probe.start(Headset(source, 50.0, None), tmp_path / "try_eeg.edf"), 0.0
    while not run.finished:
        run.tick(now := now + 0.25)
        probe.pretend()
        assert probe.page().watched
    finding = probe.judge(run.finish())
    assert finding.letters_per_minute > 1
    assert finding.detail == "Left hand, Right hand, Both feet"
    assert probe.judge(cued_run(depth=0)).letters_per_minute == 0
