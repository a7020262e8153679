import json
import os
import runpy

with open(os.environ["KSTEST_JOURNAL"], "a") as journal, open(os.environ["KSTEST_LIST"]) as specs:
    for identifier, path in map(str.split, specs):
        print(json.dumps({"start": identifier}), file=journal, flush=True)
        try:
            runpy.run_path(path)
            result = {"status": "passed"}
        except Exception as error:
            result = {"status": "failed", "message": str(error)}
        print(json.dumps(result), json.dumps({"end": identifier}), sep="\n", file=journal, flush=True)
