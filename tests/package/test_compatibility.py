"""What was written for version 1.0.0, whose header is kept here, still compiles, links and runs."""

import re

from command import BUILD, ROOT, CommandTest

RELEASED = ROOT / "tests/package/release-1.0"
OLD = re.sub("//.*", "", (RELEASED / "linnet.h").read_text())


class Compatibility(CommandTest):
    def compile_and_run(self, include: str, *sources: str) -> str:
        self.call("cc", "-std=c17", "-Werror", "-I", include, *sources, "-L", BUILD, "-llinnet",
                  "-o", "client")
        return self.call("./client", env={"LD_LIBRARY_PATH": str(BUILD)}).stdout

    def test_every_function_keeps_its_symbol_and_its_type(self) -> None:
        declarations = re.findall(r"^\w[\w *]*\blinnet_\w+\([^;]*\);", OLD, re.M)
        names = re.findall(r"\b(linnet_\w+)\(", OLD)
        self.assertEqual((len(declarations), len(names)), (56, 56))
        self.write("client.c", "\n".join([
            "#include <linnet.h>", *declarations, "void (*used[])(void) = {",
            *(f"(void (*)(void)){name}," for name in names), "};", "int main(void) {}"]))
        self.compile_and_run(str(ROOT / "include"), "client.c")

    def test_every_constant_and_field_keeps_its_value_and_its_place(self) -> None:
        facts = re.findall(r"\b(LINNET_\w+) = ", OLD) + ["LINNET_NO_EXPR", "LINNET_NO_INDEX",
                                                         "sizeof(linnet_expr)"]
        for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", OLD, re.S):
            for field in re.findall(r"(\w+)[,;]", body):
                facts += [f"offsetof({name}, {field})", f"sizeof((({name} *)0)->{field})"]
        self.assertGreater(len(facts), 100)
        self.write("facts.c", "\n".join([
            "#include <linnet.h>", "#include <stdio.h>", "int main(void) {",
            *(f'printf("{fact} %zu\\n", (size_t){fact});' for fact in facts), "}"]))
        self.assertEqual(self.compile_and_run(str(ROOT / "include"), "facts.c"),
                         self.compile_and_run(str(RELEASED), "facts.c"))

    def test_a_client_of_the_old_header_runs_on_the_same_soname(self) -> None:
        self.assertRegex(self.call("objdump", "-p", BUILD / "liblinnet.so").stdout,
                         r"SONAME +liblinnet\.so\.1\n")
        sources = map(str, (ROOT / "examples/executor").glob("*.c"))
        self.assertIn("reverse: verified", self.compile_and_run(str(RELEASED), *sources))
