function mpc = triangle3
% Three buses and three equal lines, small enough to solve by hand; see README.md.
mpc.version = '2';
mpc.baseMVA = 100;

%	id	type	Pd	Qd	Gs	Bs	area	Vm	Va	kV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	220	1	1.05	0.95;
	2	2	0	0	0	0	1	1	0	220	1	1.05	0.95;
	3	1	150	30	0	0	1	1	0	220	1	1.05	0.95;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	MVA	status	Pmax	Pmin
mpc.gen = [
	1	90	0	100	-100	1.03	100	1	200	0;
	2	60	0	100	-100	1.03	100	1	200	0;
];

%	from	to	r	x	b	rateA	rateB	rateC	tap	shift	status	angmin	angmax
mpc.branch = [
	1	2	0.005	0.05	0.02	200	0	0	0	0	1	-30	30;
	1	3	0.005	0.05	0.02	80	0	0	0	0	1	-30	30;
	2	3	0.005	0.05	0.02	200	0	0	0	0	1	-30	30;
];

%	model	startup	shutdown	n	c1	c0
mpc.gencost = [
	2	0	0	2	20	0;
	2	0	0	2	50	0;
];
