def count(sentences):
    counts = {}
    for sentence in sentences:
        for word in sentence.lower().split(" "):
            bare = word.removesuffix(".")
            counts[bare] = counts.get(bare, 0) + 1
    return counts


nouns = "Otter heron Willow stone River meadow lantern".split()
sentences = []
for i in range(50000):
    sentences.append(f"The {nouns[i % 7]} saw {i % 500} of the {nouns[i % 5]}s.")
counts = count(sentences)
for word in sorted(counts)[-8:]:
    print(word, counts[word])
