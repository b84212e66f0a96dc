namespace Basepoint.Firmware;

// This folder is in the image unless -p:Hybrid=true. It keeps the promise that the classes left out in Assemblies.props are never constructed.
internal sealed partial class BoardHost
{
    public override bool RunsSites => false;
}
