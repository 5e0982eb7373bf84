import pytest

from app.web.aloud import Aloud


@pytest.mark.parametrize(("cutting_in", "said"), [([], ["One.", "Two."]), (["Help"], ["One.", "Help"])])
def test_it_reads_on_only_after_a_part_that_was_heard_to_its_end(rig, cutting_in, said):
    aloud = Aloud(rig.aid, lambda number: None)
    aloud.start(["One.", "Two."])
    aloud.tick()
    for words in cutting_in:
        rig.aid.speaking.say(words)
    for _ in range(4):
        rig.wait(0.05)
        aloud.tick()
    assert (rig.speaker.said, aloud.reading) == (said, False)
