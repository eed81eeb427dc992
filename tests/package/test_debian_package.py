"""The .deb holds everything where Debian's tools look for it, and its programs work."""

import shutil
from pathlib import Path

import pytest
from commands import BUILD, Install, run


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's packaging tools")
def test_debian_package(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("pm-wct_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    for name in ("minizinc", "liblbfgs0", "libcsv3"):
        assert name in depends
    on_debians_gecode = "PM_WCT_GECODE_DIR:PATH=\n" in (BUILD / "CMakeCache.txt").read_text()
    for name in ("libgecode49", "libgecodeflatzinc49"):
        assert (name in depends) == on_debians_gecode
    run("dpkg-deb", "--raw-extract", package, "root")
    assert "ldconfig" in Path("root/DEBIAN/postinst").read_text()

    install = Install(tmp_path / "root/usr")
    for name in (
        "include/pm_wct/dp.h",
        "include/pm_wct/gecode.hh",
        "share/doc/pm-wct/copyright",
        "share/man/man1/pm-wct.1",
        "share/minizinc/pm_wct/pm_wct.mzn",
        "share/minizinc/solvers/pm-wct.msc",
    ):
        assert (install.prefix / name).is_file()
    for part in ("pm_wct_dp", "pm_wct_gecode"):
        for name in (f"lib{part}.so.1", f"lib{part}.a", f"pkgconfig/{part}.pc"):
            assert (install.lib / name).is_file()
    assert (install.lib / "cmake/PmWct/PmWctConfig.cmake").is_file()
    install.check_command_line()
    install.check_minizinc()
