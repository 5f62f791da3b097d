function mpc = feeder
% A feeder in kW and ohms, which converts them after its tables.
%{
mpc.baseMVA = 7;
%}
mpc.version = '2';
mpc.baseMVA = 50/5;
fixed = 0;
mpc.bus = [ %% kW
	1, 3, 0, 0, 0, 0, 1, 1, 0, 20/sqrt(4), 1, 1, 1
	2	1	500	0	0	0	1	1	0 ...
		10	1	1.1	0.9;
];
mpc.gen = [1 0 0 50/4 -50/4 1 10 1 (3 - 1) -2^2 + 4];
mpc.branch = [1 2 2 5 0 0 0 0 0 0 1 -360 360];
[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
    VA, BASE_KV] = idx_bus;
[F_BUS, T_BUS, BR_R, BR_X, BR_B, RATE_A, RATE_B, RATE_C, TAP, SHIFT, BR_STATUS, ...
    PF, QF, PT, QT, MU_SF, MU_ST, ANGMIN, ANGMAX] = idx_brch;
Vbase = mpc.bus(1, BASE_KV) * 1e3;
Sbase = mpc.baseMVA * 1e6;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / Sbase);
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
pf = 0.8;
mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));
mpc.bus(:, PD) = mpc.bus(:, PD) * pf;
mpc.branch(1, ANGMAX) = 25
if fixed
    k = find(isinf(mpc.gen(:, 4)) & ...
        mpc.gen(end, 5)');
    if k, disp('end'), end
    mpc.gen(k, 9) = 0;
end
