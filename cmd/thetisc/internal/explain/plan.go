package explain

import (
	"cmp"
	"strings"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime"
)

// Plan returns what presolve does to a problem, the schemes that would then run, and what they prove.
func Plan(p *lp.Problem, plan *runtime.Plan, isStandard func(scheme.Scheme) bool) string {
	const always = "Any answer is checked, and comes with the bound that was proven for it."
	var presolved []string
	switch {
	case plan.Status == runtime.Infeasible:
		return section("Presolve", "proves that there is no answer, so no scheme would run")
	case plan.Status == runtime.Optimal && plan.Problem == nil:
		return section("Presolve", "finds the optimum and proves it, so no scheme would run; with --no-presolve they would")
	case plan.Problem == nil:
		return section("Schemes", "none: there is nothing to round, so only the LP would be solved") + section("Guarantees", always)
	case plan.Status == runtime.Optimal:
		presolved = []string{"finds the optimum and proves it; the schemes still run on the whole problem, as one of them is named"}
	case Size(plan.Problem) == Size(p):
		presolved = []string{"removes nothing"}
	default:
		presolved = []string{"leaves " + Size(plan.Problem)}
	}
	if left := structure(plan.Problem); left != structure(p) {
		presolved = append(presolved, "makes it "+left)
	}
	var schemes []string
	guarantees := []string{always}
	for _, stage := range []scheme.Stage{scheme.Repair, scheme.Round, scheme.Improve} {
		choice, runs := plan.Stages[stage]
		if !runs {
			schemes = append(schemes, string(stage)+"\tnone\t-")
			continue
		}
		info := choice.Scheme.Info()
		schemes = append(schemes, string(stage)+"\t"+oneLine(call(info, choice.Options))+"\t"+cmp.Or(oneLine(info.Summary), "-"))
		switch {
		case stage != scheme.Round:
		case isStandard(choice.Scheme):
			guarantees = append(guarantees, strings.Split(info.Name+" "+proves(info.Name), "\n")...)
		default:
			guarantees = append(guarantees, oneLine(info.Name)+" states its factor, if it has one, when it runs; see `guarantee` in the report.")
		}
	}
	return section("Presolve", presolved...) + section("Schemes", schemes...) + section("Guarantees", guarantees...)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// call writes a scheme as a model would name it.
func call(info scheme.Info, values map[string]string) string {
	var options []string
	for _, option := range info.Options {
		options = append(options, option.Name+"="+values[option.Name])
	}
	if options == nil {
		return info.Name
	}
	return info.Name + "(" + strings.Join(options, ", ") + ")"
}

// proves words a standard rounding scheme's worst case. docs/schemes.md has the exact conditions.
func proves(name string) string {
	switch name {
	case "threshold":
		return "always costs at most f times the LP's point, where f is the longest row (for rows of ones),\nif no cost is negative."
	case "randomized":
		return "costs on average at most 1 + ln D times the LP's point, where D is the most rows that a variable is in,\nif no cost is negative and any one variable satisfies a row."
	case "alteration":
		return "gets on average at least the LP's point over about e·k, where k is the most rows that a variable is in,\nif the model maximises."
	case "multiway":
		return "costs on average at most 3/2 - 1/k times the LP's point, for k labels,\nif the objective is a cut."
	}
	return "has no proven factor, and may find no answer."
}
