"""Answers many problems in one run, on this machine's cores or on a Dask cluster.

problems          finds the files, and names their certificates
dispatch          takes each problem through the parts below
tasks, workers    answer one problem in a long-lived process, within its limits
engines, cluster  run the tasks here, or on Dask
store, identity   keep the certificates, and tell a rerun which ones it can reuse
reporting         prints a line of JSON for each problem, and a summary
"""
