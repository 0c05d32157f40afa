namespace Language
{
    using MessagePack;

    public partial class Split
    {
        private const string Text = @"
#if this is no directive
";

        [Key(0)] public string FromOtherFile { get; set; } = Text;
    }
}
