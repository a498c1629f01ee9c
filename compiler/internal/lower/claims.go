package lower

import (
	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/tree"
)

// broken describes a fault in the current row, by its name and keys.
func (r *rowMaker) broken(format string, args ...any) *diag.Diagnostic {
	var keys []string
	for _, binding := range r.rows.bindings {
		keys = append(keys, string(binding.Set.Texts.At(*binding.ID)))
	}
	d := r.model.Source.Errorf(r.name.Span, format, args...)
	d.Message = lp.Label(r.name.Text, keys) + ": " + d.Message
	return d
}

func (r *rowMaker) failClaim(format string, args ...any) {
	r.machine.Fail(func() error {
		return r.broken("the data breaks the `"+string(r.decl.Claim)+"` claim: "+format, args...).Hintf("`require` takes any linear constraint")
	})
}

// checkClaim checks the coefficients of a merged cover, pack or simplex row.
func (r *rowMaker) checkClaim(row *build.Linear) {
	simplex := r.decl.Claim == tree.Simplex
	for k, a := range row.Value {
		switch {
		case simplex && a != 1:
			r.failClaim("%s has the coefficient %v, and all must be 1", r.builder.ColumnName(int(row.Index[k])), a)
		case a < 0:
			r.failClaim("%s has the negative coefficient %v", r.builder.ColumnName(int(row.Index[k])), a)
		default:
			continue
		}
		return
	}
	if simplex && row.Constant != -1 {
		r.failClaim("the variables must sum to 1, not %v", 0-row.Constant)
	}
}

// claimBlock checks that the simplex row just added shares no column with another.
func (r *rowMaker) claimBlock() {
	b := r.builder
	shared := b.ClaimSimplex(b.NumRows() - 1)
	if shared < 0 {
		return
	}
	other := b.ClaimOn(shared)
	family := lp.FamilyOf(b.Names.Rows, other)
	if family == nil {
		family = new(r.rows.family(r.name.Text, 0, b.NumRows()-r.rows.count))
	}
	r.failClaim("%s is also in %s, and the groups must be disjoint", b.ColumnName(int(shared)), lp.Label(family.Member(other)))
}
