using System.Numerics;

namespace LoopBench.Simulator;

/// <summary>The board, the antennas and the air between them, with whatever the operator last did to them.</summary>
internal sealed class Room
{
    /// <summary>The further current while the carrier is on.</summary>
    private const double CarrierAmperes = 0.012;

    /// <summary>With no operator, a zero-span sweep this long is taken for a timing capture.</summary>
    private const double TapSweepS = 9.5;

    /// <summary>A supply's reading is the mean over about this long.</summary>
    private const double CurrentReadingS = 0.02;

    private readonly Air _air;
    private Firmware _firmware;
    private bool _attended;
    private double? _firstPoweredS;

    public Room(VirtualBoard board, Simulation simulation)
    {
        Board = board;
        Simulation = simulation;
        Turntable = new Turntable(simulation.Seed);
        _air = new Air(this);
        _firmware = new Firmware(board.Defects, board.Keying, Button.Held, PressedS: 0);
    }

    public VirtualBoard Board { get; }

    public Simulation Simulation { get; }

    /// <summary>
    /// The room's own clock. Sweeps and the operator move it on, so that a run is the same however fast the PC is.
    /// </summary>
    public double NowS { get; private set; }

    /// <summary>Zero while the board is off.</summary>
    public double SupplyVolts
    {
        get;
        set
        {
            if (value > 0 && field == 0)
                PowerOn();
            else if (value == 0 && field > 0 && Board.Defects.ForgetsTestMode)
                _firmware = _firmware with { Button = Button.Released };
            field = value;
        }
    }

    /// <summary>
    /// A frequency that the antenna in use covers. With no operator, the right antenna is always in use.
    /// </summary>
    public double? AntennaHz { get; set; }

    public Turntable Turntable { get; private set; }

    /// <summary>The reflection of a calibration standard on the VNA's cable, in place of the board.</summary>
    public Complex? Standard { get; set; }

    public bool PigtailOpen { get; set; }

    /// <summary>The VNA's source while it stays on one frequency.</summary>
    public (double Hertz, double Dbm)? VnaTone { get; set; }

    /// <summary>A cable joins the VNA's port to the analyzer's input.</summary>
    public bool Through { get; set; }

    /// <summary>What the VNA's port gives while its source is on.</summary>
    public double VnaDriveDbm { get; set; }

    /// <summary>The VNA swept while the board was powered, which on a real bench could destroy its receiver.</summary>
    public bool VnaEndangered { get; private set; }

    public Firmware Firmware => _firmware;

    /// <summary>Since the board was first switched on.</summary>
    public double RunningS => NowS - (_firstPoweredS ?? NowS);

    /// <summary>The board's mean current, as the supply reads it.</summary>
    public double Amperes
    {
        get
        {
            if (SupplyVolts == 0)
                return 0;
            var sending = _firmware.SendingSecondsUntil(NowS + CurrentReadingS) > _firmware.SendingSecondsUntil(NowS);
            var carrierAmperes = sending && !Board.Defects.Dead ? CarrierAmperes * Board.Keying.Duty : 0;
            return Board.Defects.IdleCurrent.Amperes + carrierAmperes + Simulation.CurrentOffset.Amperes;
        }
    }

    /// <summary>
    /// The operator holds the button in the test mode that sends an unbroken carrier, if there is one.
    /// </summary>
    public void SendCarrier()
    {
        Operate(Button.Held);
        if (Board.Defects.CarrierTestMode)
            _firmware = _firmware with { Button = Button.TestMode };
    }

    /// <summary>While they turn the board, the operator sees it stop and presses again.</summary>
    public void Turn(double circleS, int circles)
    {
        Turntable.Turn(NowS, circleS, circles);
        if (Board.Defects.TimesOut is not null && _firmware.Button == Button.Held)
            _firmware = _firmware with { WatchedUntilS = NowS + (circles + 1) * circleS };
    }

    public void Wait(double seconds) => NowS += seconds;

    /// <summary>The operator does this to the button, at once or after the time that they take to act.</summary>
    public void Operate(Button button, bool delayed = false)
    {
        _attended = true;
        Press(button, delayed);
    }

    /// <summary>
    /// The operator puts the board back on the VNA and goes, so that a run with none finds it as new.
    /// </summary>
    public void Leave()
    {
        _attended = false;
        AntennaHz = null;
        Standard = null;
        PigtailOpen = false;
        Through = false;
        Turntable = new Turntable(Simulation.Seed);
        Press(Button.Held, delayed: false);
    }

    /// <summary>
    /// With no operator the board transmits all the time, but for one tap in each long zero-span sweep.
    /// </summary>
    public void BeginSweep(double? zeroSpanS)
    {
        if (_attended || Board.Defects.ForgetsTestMode)
            return;
        if (zeroSpanS >= TapSweepS)
            Press(Button.Tapped, delayed: true);
        else if (_firmware.Button != Button.Held)
            Press(Button.Held, delayed: false);
    }

    public Complex ReflectionAt(double hertz)
    {
        if (SupplyVolts > 0)
            VnaEndangered = true;

        if (Standard is { } standard)
            return standard;

        return PigtailOpen ? Reflection.Delayed(reflection: 1, hertz, Board.Defects.Pigtail.Seconds) : Board.S11(hertz);
    }

    public double PreampNoiseDbmPerHz(double hertz) => _air.NoiseDbmPerHz(AntennaHz ?? hertz, hertz);

    public List<Signal> SignalsWhenTunedTo(double tunedHz) => _air.Signals(AntennaHz ?? tunedHz);

    private void Press(Button button, bool delayed) =>
        _firmware = _firmware with
        {
            Button = button,
            WatchedUntilS = 0,
            PressedS = NowS + (delayed ? Simulation.OperatorDelay.Seconds : 0),
        };

    /// <summary>A button that is held starts a new transmission.</summary>
    private void PowerOn()
    {
        _firstPoweredS ??= NowS;
        var held = _firmware.Button is Button.Held or Button.TestMode;
        Press(held ? Button.Held : Button.Released, delayed: false);
    }
}
