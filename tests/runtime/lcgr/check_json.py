"""Checks a JSON file against a schema, and prints it again with sorted keys and ASCII escapes."""
import json
import sys
from pathlib import Path

from jsonschema import Draft202012Validator

schema, document = (json.loads(Path(name).read_bytes()) for name in sys.argv[1:])
Draft202012Validator.check_schema(schema)
if Draft202012Validator(schema).is_valid(document):
    print(json.dumps(document, sort_keys=True, indent=1))
else:
    print("invalid")
