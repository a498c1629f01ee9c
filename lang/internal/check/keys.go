package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/lang/tree"
)

// key converts e to a key of the set. A key of another set is refused, as that
// is nearly always two indexes swapped; ranges are numbers, and mix freely.
func (c *checker) key(e *tree.Expr, set *tree.Set) *tree.Expr {
	e = c.known(e)
	switch {
	case e.Type == tree.Invalid || e.Type == tree.Key && e.Set == set:
		return e
	case set.IsRange() && isNumeric(e):
		return toKey(c.arithmetic(e), set)
	case asText(e) != nil && e.Type != tree.Key:
		c.requireListed(asText(e), set)
		return toKey(asText(e), set)
	}
	c.errorf(e.Span, "this is %s, but a key of `%s` is needed here", describe(e), set.Name.Text)
	return invalid(e.Span)
}

func toKey(e *tree.Expr, set *tree.Set) *tree.Expr {
	return &tree.Expr{Op: tree.ToKey, Type: tree.Key, Set: set, Span: e.Span, Args: []*tree.Expr{e}}
}

func isNumeric(e *tree.Expr) bool {
	return e.Type == tree.Number || e.Type == tree.Key && e.Set.IsRange()
}

// asText converts text, a key, or a number written out (which stands for its
// own digits) to Text. It returns nil for anything else.
func asText(e *tree.Expr) *tree.Expr {
	switch {
	case e.Type == tree.Text:
		return e
	case e.Type == tree.Key:
		return node(tree.ToText, tree.Text, e.Span, e)
	case e.Op == tree.Literal && e.Text != "":
		return &tree.Expr{Type: tree.Text, Span: e.Span, Text: e.Text}
	}
	return nil
}

// requireListed reports written-out text that a listed set does not hold.
func (c *checker) requireListed(e *tree.Expr, set *tree.Set) {
	if e.Op == tree.Literal && set.Listed && len(c.errors) < c.maxErrors && !slices.Contains(set.Members, e.Text) {
		c.errorf(e.Span, "%q is not a member of `%s`", e.Text, set.Name.Text).Suggest(e.Text, set.Members)
	}
}

// countKeys returns a phrase such as "2 keys (Node, Node)".
func countKeys(sets []*tree.Set) string {
	names := make([]string, len(sets))
	for k, set := range sets {
		names[k] = set.Name.Text
	}
	switch len(sets) {
	case 0:
		return "no keys"
	case 1:
		return "1 key (" + names[0] + ")"
	}
	return fmt.Sprintf("%d keys (%s)", len(sets), strings.Join(names, ", "))
}
