"""Choosing a curve after an upload, as a visitor does."""

import gzip
import re

import numpy as np
import pytest

import phenomhm


def test_a_column_is_chosen_after_the_upload_and_reaches_the_script(visit, tmp_path, monkeypatch):
    rows = "".join(f"{f:.3f},2e-23,6e-23\n" for f in np.geomspace(10, 3000, 50))
    path = tmp_path / "two.csv.gz"
    path.write_bytes(gzip.compress(f"f,H1,<b>L1</b>\n{rows}".encode()))
    v = visit("tab=detector&inclination=1")

    def sees_the_snr_for(**options):
        total = phenomhm.snr(6, 80, 1, 0, noise=phenomhm.load_noise(path, **options)).total
        v.sees(f"{total:.1f} in total")
        return total

    v.upload("Upload a curve", path.name, path.read_bytes())
    columns = v.page.get_by_label("two.csv.gz holds 2 curves")
    columns.wait_for()
    assert "your noise curve" not in v.title("noise")
    columns.select_option(label="2: H1")
    sees_the_snr_for(column=2)
    columns.select_option(label="3: <b>L1</b>")
    total = sees_the_snr_for(column=3)
    v.sees("Read column 3, '<b>L1</b>'")
    v.click("ASD")
    v.sees("as asked")

    v.upload("Upload a curve", "large.gz", gzip.compress(b" " * 15 * 2**20))
    v.page.get_by_role("alert").filter(has_text=re.compile("Unpacked, large.gz .* 14 MB")).wait_for()

    v.click("Share")
    script = v.page.locator("pre").filter(has_text="kind='asd', column=3").text_content()
    monkeypatch.chdir(tmp_path)
    exec(script, names := {})
    assert names["snr"].total == pytest.approx(total)
