//PLCOPY   JOB CLASS=A,MSGCLASS=X
//* Copies the oldest full protection log to tape and marks it empty.
//* The images of blocks that changed during an online save go to the
//* DSIM. Number each copy with the placeholder LOG. A copy is kept
//* even if the job fails, since the log may be empty by then, so give
//* a rerun the next number.
//ADARES   EXEC PGM=ADARUN
//DDASSOR1 DD DSN=ADABAS.DB010.ASSOR1,DISP=SHR
//DDPLOGR1 DD DSN=ADABAS.DB010.PLOGR1,DISP=SHR
//DDPLOGR2 DD DSN=ADABAS.DB010.PLOGR2,DISP=SHR
//DDDSIMR1 DD DSN=ADABAS.DB010.DSIMR1,DISP=SHR
//DDSIAUS1 DD DSN=ADABAS.DB010.PLOG<LOG>,DISP=(NEW,CATLG,CATLG),
//            UNIT=TAPE
//DDPRINT  DD SYSOUT=*
//DDDRUCK  DD SYSOUT=*
//DDCARD   DD *
ADARUN PROG=ADARES,DBID=10,DEVICE=3390,DSF=YES
/*
//DDKARTE  DD *
ADARES PLCOPY
/*
