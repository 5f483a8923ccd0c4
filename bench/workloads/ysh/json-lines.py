import json

totals = {}
for i in range(30000):
    line = json.dumps({"path": f"/item/{i % 40}", "status": 200 + i % 3, "sizes": [i, i % 17]})
    event = json.loads(line)
    if event["status"] == 200:
        totals[event["path"]] = totals.get(event["path"], 0) + event["sizes"][1]
print(json.dumps(totals, separators=(",", ":")))
