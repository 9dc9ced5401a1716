using System.Text.Json.Nodes;
using TestBench.Engine.Systems.MultimodeDetector;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.MultimodeDetector;

/// <summary>The controller, which turns an order for a mode or a service into the detector's variables.</summary>
[Binding]
[Scope(Tag = "multimode-detector")]
internal sealed class ControllerSteps(Bench bench)
{
    // Leaves room for a device that holds its variables in single precision.
    private const double VariableTolerance = 1e-6;

    /// <summary>The answer is the list of all the controller's answers.</summary>
    [When($"the controller is asked for each modulation and service of {Quoted} at ([\\d, ]+) kBd on ([\\d., ]+) kHz")]
    public void AskForEach(string name, string rates, string carriers)
    {
        var controller = bench.Bind(MultimodeDetectorSystem.Control);
        Order[] orders =
        [
            .. from row in bench.Golden(name).Table().Rows
               from key in (string[])["modulation", "service"]
               where row[key] != ""
               from rateKbd in ParseList(rates)
               from carrierKhz in ParseList(carriers)
               select new Order(row, key, 1000 * rateKbd, 1000 * carrierKhz),
        ];
        Guard.That(orders.Length > 0, $"\"{name}\" names no modulation or service");
        bench.Query((_, device) =>
        {
            var answers = Array.ConvertAll(orders, order => device.Run(controller.On(new MessageStream(order.ToJson()))));
            var variables = Message.List(answers.Select(answer => answer.Message.Json?.DeepClone()));
            return answers[^1].WithOutput(new MessageStream(variables)).With(new GivenOrders(orders));
        });
    }

    [Then("it gives that table's amax, smoothing and roll-off, its n or enough for 4 samples a carrier cycle, and an M that "
        + "leaves 8 samples a symbol")]
    public void Variables()
    {
        static MessageStream Expected(Trial trial) =>
            new(Message.List(trial.Answer.Fact<GivenOrders>().All.Select(order => order.ExpectedVariables())));

        bench.Judge.Agreement(Expected, VariableTolerance);
    }

    /// <summary>n is also enough for 4 samples a carrier cycle, and M leaves 8 samples a symbol.</summary>
    [Then("it gives these variables, raises n to 4 samples a carrier cycle, and smooths down to 8 samples a symbol:")]
    public void ListedVariables(Table table)
    {
        JsonObject Expected(Order order)
        {
            var row = table.Rows.FirstOrDefault(each => each.Cell(order.Key) == order.Row[order.Key])
                ?? throw new InputException($"the table has no row for {order.Row[order.Key]}");
            return order.Variables(row.Number("AGC peak"), row.Number("least n"), row.Cell("smoothing"), row.Number("roll-off"));
        }

        bench.Judge.Agreement(
            trial => new MessageStream(Message.List(trial.Answer.Fact<GivenOrders>().All.Select(Expected))), VariableTolerance);
    }

    [Then("it answers with an error and no variables")]
    public void Refuses() => bench.Judge.Worst("orders accepted", "", Limit.AtMost(0), trial =>
    {
        var answer = trial.Answer.Message;
        bool isRefused = answer["error"].Text().Length > 0 && answer["n"].IsNull;
        return Reading.Exact(isRefused ? 0 : 1);
    });

    /// <param name="Key">The column by which the row's mode is asked for: its modulation or its service.</param>
    private sealed record Order(CsvRow Row, string Key, double SymbolRateHz, double CarrierHz)
    {
        // As the step's text has them, and not as the reference does.
        private const int SamplesPerCycle = 4;
        private const int SamplesPerSymbol = 8;

        public JsonObject ToJson() => new() { [Key] = Row[Key], ["B"] = SymbolRateHz, ["f"] = CarrierHz };

        public JsonObject ExpectedVariables() =>
            Variables(Row.Number("amax_chosen"), Row.Number("n_chosen"), Row["smoothing_chosen"], Row.Number("roll_off"));

        public JsonObject Variables(double peak, double leastFactor, string smoothing, double rollOff) => new()
        {
            ["amax"] = peak,
            ["n"] = Math.Max(leastFactor, Math.Ceiling(SamplesPerCycle * CarrierHz / Mode.SampleRateHz)),
            ["M"] = Mode.SampleRateHz / (SamplesPerSymbol * SymbolRateHz),
            ["smoothing"] = smoothing,
            ["rollOff"] = rollOff,
        };
    }

    private sealed record GivenOrders(Order[] All) : IFact
    {
        public static string WhenMissing => "no When step has asked the controller for each modulation and service of a table";
    }
}
