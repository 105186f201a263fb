using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// The minimum cut of a 4-connected grid, by Boykov and Kolmogorov's method: a search tree grows from each terminal,
/// flow is pushed where they touch, and the nodes that this cuts off look for new parents.
/// </summary>
internal sealed class GridMaxFlow
{
    /// <summary>Directions of an edge. Flipping the lowest bit reverses one.</summary>
    public const int Right = 0, Left = 1, Down = 2, Up = 3;

    private const byte Terminal = 4, Orphan = 5;
    private const sbyte Free = 0, Source = 1, Sink = -1;

    private readonly int _width;
    private readonly int[] _steps;
    private readonly Node[] _nodes;
    private readonly Queue<int> _active = new();
    private readonly Queue<int> _orphans = new();
    private int _time;

    public GridMaxFlow(int width, int height)
    {
        // A spare row above and below saves every test for the border: no edge leads there.
        (_width, _steps, _nodes) = (width, [1, -1, width, -width], new Node[width * (height + 2)]);
    }

    public void Clear() => Array.Clear(_nodes);

    /// <summary>Adds to what it costs to put a pixel on the sink's side, as against the source's. It may be negative.</summary>
    public void AddSinkSideCost(int pixel, int cost) => _nodes[pixel + _width].Excess += cost;

    /// <summary>Sets what it costs to have a pixel on the source's side and its neighbour on the sink's.</summary>
    public void SetEdge(int pixel, int direction, int capacity) => _nodes[pixel + _width].Residual[direction] = capacity;

    /// <summary>After <see cref="Solve"/>. Where both sides cost the same, a pixel is on the source's.</summary>
    public bool IsOnSinkSide(int pixel) => _nodes[pixel + _width].Tree == Sink;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve()
    {
        _time = 0;
        for (int p = 0; p < _nodes.Length; p++)
        {
            if (_nodes[p].Excess != 0)
            {
                (_nodes[p].Tree, _nodes[p].Parent, _nodes[p].Depth) = ((sbyte)Math.Sign(_nodes[p].Excess), Terminal, 1);
                Activate(p);
            }
        }

        while (_active.TryDequeue(out int p))
        {
            _nodes[p].IsActive = false;
            while (_nodes[p].Tree != Free && Grow(p) is >= 0 and int bridge)
            {
                _time++;
                Augment(p, bridge);
                while (_orphans.TryDequeue(out int orphan))
                {
                    Adopt(orphan);
                }
            }
        }
    }

    /// <summary>The room for flow on the edge that would make p's neighbour its child in <paramref name="tree"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Outward(int p, int direction, int tree) =>
        ref tree == Source ? ref _nodes[p].Residual[direction] : ref _nodes[p + _steps[direction]].Residual[direction ^ 1];

    /// <summary>
    /// Takes p's free neighbours into its tree, and returns the direction in which it touches the other tree, or −1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Grow(int p)
    {
        ref Node node = ref _nodes[p];
        for (int direction = 0; direction < 4; direction++)
        {
            ref Node next = ref _nodes[p + _steps[direction]];
            if (next.Tree == node.Tree || Outward(p, direction, node.Tree) == 0)
            {
                continue;
            }

            if (next.Tree != Free)
            {
                return direction;
            }

            (next.Tree, next.Parent, next.Time, next.Depth) = (node.Tree, (byte)(direction ^ 1), node.Time, node.Depth + 1);
            Activate(p + _steps[direction]);
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Augment(int p, int bridge)
    {
        (int q, int tree) = (p + _steps[bridge], _nodes[p].Tree);
        int flow = Math.Min(Outward(p, bridge, tree), Math.Min(RoomToRoot(p), RoomToRoot(q)));
        Outward(p, bridge, tree) -= flow;
        Outward(p, bridge, -tree) += flow;
        PushToRoot(p, flow);
        PushToRoot(q, flow);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RoomToRoot(int p)
    {
        int room = int.MaxValue;
        for (int tree = _nodes[p].Tree; _nodes[p].Parent != Terminal; p += _steps[_nodes[p].Parent])
        {
            room = Math.Min(room, Outward(p, _nodes[p].Parent, -tree));
        }

        return Math.Min(room, Math.Abs(_nodes[p].Excess));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PushToRoot(int p, int flow)
    {
        int tree = _nodes[p].Tree;
        for (int up; (up = _nodes[p].Parent) != Terminal; p += _steps[up])
        {
            Outward(p, up, tree) += flow;
            if ((Outward(p, up, -tree) -= flow) == 0)
            {
                CutOff(p);
            }
        }

        if ((_nodes[p].Excess -= tree * flow) == 0)
        {
            CutOff(p);
        }
    }

    /// <summary>
    /// Gives an orphan the neighbour nearest to the terminal as its parent, or else frees it and orphans its children.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Adopt(int p)
    {
        ref Node node = ref _nodes[p];
        (int parent, int least) = (Orphan, int.MaxValue);
        for (int direction = 0; direction < 4; direction++)
        {
            int q = p + _steps[direction];
            if (_nodes[q].Tree == node.Tree && Outward(p, direction, -node.Tree) > 0 && DepthOf(q) is int depth && depth < least)
            {
                (parent, least) = (direction, depth);
            }
        }

        if (parent != Orphan)
        {
            (node.Parent, node.Time, node.Depth) = ((byte)parent, _time, least + 1);
            return;
        }

        for (int direction = 0; direction < 4; direction++)
        {
            int q = p + _steps[direction];
            if (_nodes[q].Tree == node.Tree && Outward(p, direction, -node.Tree) > 0)
            {
                Activate(q);
            }

            if (_nodes[q].Tree == node.Tree && _nodes[q].Parent == (direction ^ 1))
            {
                CutOff(q);
            }
        }

        node.Tree = Free;
    }

    /// <summary>
    /// The number of edges from p to its terminal, or none if an orphan is on the way. The path remembers the answer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? DepthOf(int p)
    {
        (int known, int depth) = (p, 0);
        for (; _nodes[known].Time != _time && _nodes[known].Parent < Terminal; known += _steps[_nodes[known].Parent])
        {
            depth++;
        }

        if (_nodes[known].Parent == Orphan)
        {
            return null;
        }

        depth += _nodes[known].Parent == Terminal ? 1 : _nodes[known].Depth;
        for (int left = depth; p != known; p += _steps[_nodes[p].Parent])
        {
            (_nodes[p].Time, _nodes[p].Depth) = (_time, left--);
        }

        return depth;
    }

    private void CutOff(int p)
    {
        _nodes[p].Parent = Orphan;
        _orphans.Enqueue(p);
    }

    private void Activate(int p)
    {
        if (!_nodes[p].IsActive)
        {
            _nodes[p].IsActive = true;
            _active.Enqueue(p);
        }
    }

    [InlineArray(4)]
    private struct FourEdges
    {
        private int _first;
    }

    private struct Node
    {
        public FourEdges Residual;

        /// <summary>The room left on the edge from the source if positive, or on the edge to the sink if negative.</summary>
        public int Excess;

        /// <summary>When <see cref="Depth"/> was last known to be right.</summary>
        public int Time;
        public int Depth;
        public sbyte Tree;
        public byte Parent;
        public bool IsActive;
    }
}
