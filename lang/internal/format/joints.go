package format

import "github.com/thetis-lp/thetis/lang/internal/syntax"

// joint is a kind of place between two words where a line may break.
type joint uint8

// The joints, loosest first.
const (
	afterColon joint = iota // of a constraint
	beforeWhere
	afterComma
	beforeOr
	beforeAnd
	beforeRelation
	beforeTerm
	afterSum // between the generators and the body
	beforeFactor
	noJoint
)

// jointBefore returns the joint between a word and the one before it.
func jointBefore(words syntax.Words, i int) joint {
	switch previous := words[i-1]; {
	case previous.Is(":") && words.IsConstraint():
		return afterColon
	case previous.Is(","):
		return afterComma
	case previous.Closes() && !previous.Ends:
		return afterSum
	}
	return operatorJoint(words, i)
}

func operatorJoint(words syntax.Words, i int) joint {
	switch word := words[i]; {
	case word.Is("where"):
		return beforeWhere
	case word.Is("or"):
		return beforeOr
	case word.Is("and"):
		return beforeAnd
	case word.Compares():
		return beforeRelation
	case words.Adds(i):
		return beforeTerm
	case word.Is("*", "/", "%"):
		return beforeFactor
	}
	return noJoint
}

// spaceBefore reports whether a space parts a word from the one before it on a line.
func spaceBefore(words syntax.Words, i int) bool {
	switch previous, word := words.At(i-1), words[i]; {
	case i == 0, previous.Opens(), previous.Is(".", ".."), word.Closes(), word.Is(",", ":", ".", ".."):
		return false
	case previous.Is("+", "-"):
		return words.Adds(i - 1)
	case word.Is("(", "["):
		return previous.Kind != syntax.Identifier && previous.Kind != syntax.SchemeName && !previous.Is("sum")
	}
	return true
}
