# Settings for `cpack`, which makes one .deb of everything that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME pm-wct)
set(CPACK_PACKAGE_CONTACT "the pm_wct authors")
set(CPACK_PACKAGE_DESCRIPTION
  "An exact solver for Pm||sum wC: the pm-wct program, a MiniZinc solver and
global constraint, and libraries for C and for Gecode.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
if(PM_WCT_WITH_GECODE)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS minizinc)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libgecode-dev)
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "liblbfgs-dev, libfftw3-dev")
include(CPack)
