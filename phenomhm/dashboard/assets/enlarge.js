// A tool has no event of its own, so a press reaches the server as a change in its tags.
cb_obj.tags = [(cb_obj.tags[0] ?? 0) + 1]
