// Shares 12 hours among three jobs, each as near to its wish as can be. F# keeps `<=` for truths, so constraints are methods.
open Pincer

let wishes = [ 3.0; 5.0; 10.0 ]
let hours = [ for job in 1..3 -> Formula.Variable("hours", job) ]
let regret = List.map2 (fun (given: Formula) (wish: float) -> 2.0 * (given - wish) ** 2.0) hours wishes |> List.sum
let day = (List.sum hours).AtMost(12.0).Named("day")

let plan = Problem.Minimize(regret).SubjectTo(day :: [ for given in hours -> given.AtLeast(0.0) ]).Solve()

for given in hours do
    printfn $"{given} = %.3f{plan[given]}"

printfn $"{plan.Guarantee}: another hour would save %.3f{plan.Constraint(day).Multiplier}"
