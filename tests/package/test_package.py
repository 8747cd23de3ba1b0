"""What users get outside the checkout: the .deb, and the sources by FetchContent."""

import re
import shutil
from pathlib import Path

from command import BUILD, ROOT, CommandTest
from pages import PageTest


class Outside(PageTest):
    def build_client(self, find_linnet: str, *options: str) -> None:
        """Builds a CMake project with a client of each library, and has both prove E1."""
        shutil.copy(ROOT / "examples/embed.c", self.folder)
        self.write("CMakeLists.txt", f"""cmake_minimum_required(VERSION 3.20)
            project(Client C)
            {find_linnet}
            foreach(library linnet static)
              add_executable(with_${{library}} embed.c)
              target_link_libraries(with_${{library}} Linnet::${{library}})
            endforeach()""")
        self.call("cmake", "-S", ".", "-B", "out", *options)
        self.call("cmake", "--build", "out", "--parallel", "2", "--target", "with_linnet", "with_static")
        for client in "out/with_linnet", "out/with_static":
            self.assert_proves_e1(self.folder / client)

    def assert_proves_e1(self, program: Path, env: dict[str, str] | None = None) -> None:
        shutil.copy(ROOT / "examples/e1.sb", self.folder)
        self.assertRegex(self.call(program, "e1.sb", env=env).stdout, r"\bvalid\n *lemma ")

    def test_the_debian_package(self) -> None:
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        [package] = self.folder.glob("linnet_*.deb")
        self.assertIn("libz3", self.call("dpkg-deb", "--field", package, "Depends").stdout)
        self.call("dpkg-deb", "--extract", package, "root")
        usr = self.folder / "root/usr"

        self.assert_proves_e1(usr / "bin/linnet")
        self.call(usr / "bin/linnet", "--proof", "e1.proof", "e1.sb")
        self.call(usr / "bin/linnet-check", "e1.sb", "e1.proof")
        self.assertTrue((usr / "share/bash-completion/completions/linnet").is_file())
        for page in "man1/linnet.1", "man1/linnet-check.1", "man3/liblinnet.3":
            run = self.call("groff", "-man", "-ww", "-Tutf8", usr / "share/man" / page)
            self.assertEqual(("SYNOPSIS" in re.sub(".\b", "", run.stdout), run.stderr), (True, ""))

        # The commands can be linked with another GMP, in the way that the notice says.
        [objects] = {path.parent for path in usr.rglob("linnet*.o")}
        shutil.copytree(objects, self.folder, dirs_exist_ok=True)
        for line in re.findall(r"^ +(cc .*)", (usr / "share/doc/linnet/NOTICE").read_text(), re.M):
            self.call(*line.split())
        self.assertIn("libgmp.so", self.call("objdump", "-p", "linnet").stdout)
        self.assert_proves_e1(self.folder / "linnet")
        self.call(self.folder / "linnet-check", "e1.sb", "e1.proof")

        [python_package] = self.folder.glob("python3-linnet_*.deb")
        self.call("dpkg-deb", "--extract", python_package, "python")
        run = self.call("/usr/bin/python3", "-c", "import linnet; print(linnet.__file__, "
                        "linnet.Session().run(open('e1.sb').read())[0].verdict)",
                        env={"PYTHONPATH": "python/usr/lib/python3/dist-packages"})
        self.assertRegex(run.stdout, r"dist-packages/linnet/__init__.py valid")
        self.assertEqual([path for path in (self.folder / "python").rglob("*")
                          if path.is_symlink()], [])

        self.build_client("find_package(Linnet 1 REQUIRED)", f"-DCMAKE_PREFIX_PATH={usr}")

        [description] = usr.rglob("linnet.pc")
        flags = self.call("pkg-config", "--cflags", "--libs", "linnet",
                          env={"PKG_CONFIG_LIBDIR": str(description.parent)}).stdout.split()
        self.call("cc", "embed.c", *flags, "-o", "embed")
        self.assert_proves_e1(self.folder / "embed", {"LD_LIBRARY_PATH": str(description.parents[1])})

    def test_fetch_content_by_git_url(self) -> None:
        self.build_client(f"""include(FetchContent)
            FetchContent_Declare(Linnet GIT_REPOSITORY {self.clone_sources()} GIT_TAG main)
            FetchContent_MakeAvailable(Linnet)""")


class Symbols(CommandTest):
    def test_the_libraries_export_the_header_and_nothing_else(self) -> None:
        header = re.sub("//.*", "", (ROOT / "include/linnet.h").read_text())
        declared = set(re.findall(r"\b(linnet_\w+)\(", header))
        for table, library in ("--dynamic", "liblinnet.so"), ("--extern-only", "liblinnet.a"):
            symbols = self.call("nm", table, "--defined-only", "--just-symbols", BUILD / library)
            self.assertEqual(set(symbols.stdout.split()), declared, library)

    def test_the_library_neither_prints_nor_exits(self) -> None:
        used = self.call("nm", "--dynamic", "--undefined-only", BUILD / "liblinnet.so").stdout
        self.assertIn("malloc", used)
        self.assertNotRegex(used, r" _*(v?f?printf|f?puts|fwrite|write|stdout|stderr|exit|abort)(_chk)?@")

    def test_the_command_loads_only_libc(self) -> None:
        needed = re.findall(r"NEEDED +(\S+)", self.call("objdump", "-p", BUILD / "linnet").stdout)
        self.assertEqual([name for name in needed if not name.startswith("ld-")], ["libc.so.6"])
