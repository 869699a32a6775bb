namespace Ceibo.Contracts
{
    /// <summary>How hard the readings are making a board work. docs/reliability.md says what each level gives up.</summary>
    internal enum Load
    {
        Light,

        /// <summary>So many readings come that each must take the shortest way.</summary>
        Busy,

        /// <summary>More come than can be sent.</summary>
        Overloaded,
    }
}
