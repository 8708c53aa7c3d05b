"""Samples for jupyter_kernel_test, which checks each of the kernel's messages against Jupyter's schemas."""

import unittest

import jupyter_kernel_test
import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError


class Specification(jupyter_kernel_test.KernelTests):
    kernel_name = "tslab"
    language_name = "typescript"
    file_extension = ".ts"

    code_hello_world = "console.log('hello, world')"
    code_stderr = "console.error('oops')"
    code_generate_error = "throw new RangeError('no ruler')"
    code_execute_result = [{"code": "6 * 7", "result": "42"}, {"code": "[0, 1].concat(3)", "result": "[ 0, 1, 3 ]"}]
    code_display_data = [{"code": "require('tslab').display.html('<b>bold</b>')", "mime": "text/html"}]
    code_inspect_sample = "parseInt"
    completion_samples = [{"text": "Math.hyp", "matches": {"hypot"}}]
    complete_code_samples = ["1", "const P = 137;", "function f() {\n  return 1;\n}"]
    incomplete_code_samples = ["function f() {", "const marks = [0, 1,", "`open"]
    invalid_code_samples = ["const = 1;", "1 +* 2;"]
    code_history_pattern = "6 ? 7*"
    supported_history_operations = ("tail", "range", "search")

    # These two are for IPython's pager and its clear_output, which no cell here can call.
    test_pager = None
    test_clear_output = None


class Client(unittest.TestCase):
    def test_nbclient_sees_results_and_errors(self):
        cells = [nbformat.v4.new_code_cell(source) for source in ["6 * 7", "const P: string = 137;"]]
        notebook = nbformat.v4.new_notebook(cells=cells)
        with self.assertRaisesRegex(CellExecutionError, "not assignable"):
            NotebookClient(notebook, kernel_name="tslab").execute()
        self.assertEqual([cell.outputs[0].output_type for cell in cells], ["execute_result", "error"])
        nbformat.validate(notebook)


unittest.main(verbosity=2)
