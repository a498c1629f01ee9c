package outline

func builtIns(names ...string) []*Entry {
	entries := make([]*Entry, len(names))
	for k, name := range names {
		entries[k] = builtIn(name)
	}
	return entries
}

func builtIn(name string) *Entry {
	return &Entry{Name: name, Kind: Keyword, Meaning: map[string]string{
		"set":        "`set S` is the keys in all columns of type `S`. `set S = {\"a\", \"b\"}`, `set S = 1..n` and `set S from t` fix the members.",
		"param":      "`param p = 10` declares a number, which `--set p=25` overrides.",
		"table":      "`table t(key: S, value: number = 1)` declares rows from a file. The columns typed by a set are the key.",
		"optional":   "An optional table is empty if no file is given.",
		"undirected": "The first two keys may be swapped: (u, v) and (v, u) are one row.",
		"from":       "`from t` reads a table's columns from the file of an earlier table, or takes a set's members from one table.",
		"number":     "The type of a value column that holds numbers.",
		"text":       "The type of a value column that holds text.",
		"var":        "`var x[S] binary` or `var x[S] real in [0, 1]` declares a variable for each key. The index may be generators too.",
		"binary":     "The variable is 0 or 1.",
		"real":       "`real in [lo, hi]` makes the variable continuous, between these bounds.",
		"minimize":   "The linear objective, to be made least. `minimize 0` asks for any answer.",
		"maximize":   "The linear objective, to be made greatest.",
		"cover":      "`cover name[v in S]: terms >= bound` is a constraint with no negative coefficient.",
		"pack":       "`pack name[v in S]: terms <= bound` is a constraint with no negative coefficient.",
		"simplex":    "`simplex name[v in S]: terms == 1` picks one of each group. The coefficients are 1, and no variable is in two groups.",
		"require":    "`require name[v in S]: comparison` is any linear `<=`, `>=` or `==`.",
		"repair":     "Names the scheme that makes the LP's point feasible.",
		"round":      "Names the scheme that turns the LP's point into an answer.",
		"improve":    "Names the scheme that looks for better answers.",
		"none":       "Skips this stage.",
		"sum":        "`sum(v in S) term` adds up a term, which reaches to the next `+` or `-` at its own level.",
		"in":         "Runs over a set or table in a generator, tests for a member in a condition, and gives the bounds after `real`.",
		"where":      "Keeps only the passes of the generators for which a condition holds.",
		"and":        "Both conditions hold. The second is looked at only if the first holds.",
		"or":         "One of the conditions holds. The second is looked at only if the first fails.",
		"not":        "The condition does not hold.",
		"abs":        "`abs(e)` is the absolute value. Of variables, it is allowed only where the problem stays convex.",
		"inf":        "Infinity.",
	}[name]}
}
