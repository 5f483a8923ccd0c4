import sys
errors = 0
hours = {}
for line in sys.stdin:
    if '" 500 ' in line:
        errors += 1
        h = line[line.find('[') + 13:line.find('[') + 15]
        hours[h] = hours.get(h, 0) + 1
print(errors, len(hours))
